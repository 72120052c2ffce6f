have_multi = import('fs').read('../lib/multi/meson.build').contains('.c')
if have_multi
  rkgrep = executable('rkgrep', 'rkgrep.c', dependencies: librk_dep)
endif
