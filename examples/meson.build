rkgrep = executable('rkgrep', 'rkgrep.c', dependencies: librk_dep)
rkcommon = executable('rkcommon', 'rkcommon.c', dependencies: librk_dep)
