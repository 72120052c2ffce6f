rkgrep = executable('rkgrep', 'rkgrep.c', dependencies: librk_dep)
rkreplace = executable('rkreplace', 'rkreplace.c', dependencies: librk_dep)
rkroll = executable('rkroll', 'rkroll.c', dependencies: librk_dep)
rkcommon = executable('rkcommon', 'rkcommon.c', dependencies: librk_dep)
