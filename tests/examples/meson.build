shell = find_program('sh', required: false)
if not shell.found() or meson.is_cross_build()
  subdir_done()
endif

if get_option('examples') and not embedded
  programs = [files('programs.sh'), stream_example, redact_example]
  test('programs', shell, args: programs, suite: 'examples', timeout: 300)
endif
if command
  test('tour', shell, args: [files('tour.sh', '../../examples/tour'), rk], suite: 'examples', timeout: 300)
endif

# The samples are compiled when the test runs, so that editing a page needs no new configuration.
python3 = find_program('python3', required: false)
if python3.found()
  sample_compiler = cc.cmd_array() + ['-std=c11'] + get_option('c_args') + get_option('c_link_args')
  if get_option('b_sanitize') != 'none'
    sample_compiler += '-fsanitize=' + get_option('b_sanitize')
  endif
  places = [meson.project_source_root(), meson.project_build_root() / 'lib', command ? rk : '-']
  test(
    'manual',
    python3,
    args: ['-B', files('manual.py'), places, sample_compiler],
    depends: librk,
    suite: 'examples',
    timeout: 300,
  )
endif
