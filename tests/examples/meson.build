shell = find_program('sh', required: false)
if not shell.found() or meson.is_cross_build()
  subdir_done()
endif

readme = files('readme.sh', '../../README.md')
readme_source = custom_target(input: readme, output: 'readme.c', command: [shell, '@INPUT@'], capture: true)
readme_program = executable('readme', readme_source, dependencies: librk_dep)
test('readme', shell, args: [readme, readme_program], suite: 'examples', timeout: 300)

if get_option('examples')
  test('rkgrep', shell, args: [files('rkgrep.sh'), rkgrep, files('../../COPYING')], suite: 'examples', timeout: 300)
  test('rkreplace', shell, args: [files('rkreplace.sh'), rkreplace], suite: 'examples', timeout: 300)
  test('rkroll', shell, args: [files('rkroll.sh'), rkroll], suite: 'examples', timeout: 300)
  test('rkcommon', shell, args: [files('rkcommon.sh'), rkcommon], suite: 'examples', timeout: 300)
  test('rkrepeats', shell, args: [files('rkrepeats.sh'), rkrepeats], suite: 'examples', timeout: 300)
  tour = files('tour.sh', '../../examples/tour')
  test('tour', shell, args: [tour, rkroll], depends: [rkgrep, rkcommon, rkrepeats], suite: 'examples', timeout: 300)
endif
