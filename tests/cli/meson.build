shell = find_program('sh', required: false)
if not command or not shell.found() or meson.is_cross_build()
  subdir_done()
endif

foreach name : ['grep', 'find', 'replace', 'copies', 'repeats', 'common', 'chunk', 'roll']
  test('rk-' + name, shell, args: [files(name + '.sh'), rk, files('../../COPYING')], suite: 'command', timeout: 300)
endforeach

python3 = find_program('python3', required: false)
if python3.found()
  foreach name : ['against_gnu_grep', 'interface', 'passages']
    test('rk-' + name.replace('_', '-'), python3, args: ['-B', files(name + '.py'), rk], suite: 'command', timeout: 600)
  endforeach
endif
