rkgrep = executable('rkgrep', 'rkgrep.c', dependencies: librk_dep)
