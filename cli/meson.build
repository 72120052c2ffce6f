command_sources = files(
  'chunk.c',
  'common.c',
  'copies/copies.c',
  'copies/report.c',
  'copies/words.c',
  'find.c',
  'grep/grep.c',
  'grep/lines.c',
  'grep/matcher.c',
  'grep/printer.c',
  'main.c',
  'repeats/cleaned.c',
  'repeats/repeats.c',
  'replace.c',
  'roll.c',
  'support/buffer.c',
  'support/corpus.c',
  'support/dictionary.c',
  'support/encoding.c',
  'support/finder.c',
  'support/input.c',
  'support/list.c',
  'support/messages.c',
  'support/misses.c',
  'support/options.c',
  'support/output.c',
  'support/progress.c',
  'support/quoting.c',
  'support/saved_forms.c',
  'support/system.c',
  'support/utf8.c',
  'support/walk.c',
)

# Outside /usr the loader may not know the library's folder, so the command is told where it is:
# relative to itself if possible, which lets the whole prefix be moved.
command_rpath = ''
if get_option('prefix') != '/usr' and host_machine.system() != 'windows'
  command_rpath = get_option('prefix') / get_option('libdir')
  if get_option('bindir') == 'bin' and not get_option('libdir').startswith('/')
    origin = host_machine.system() == 'darwin' ? '@loader_path' : '$ORIGIN'
    command_rpath = origin / '..' / get_option('libdir')
  endif
endif

rk = executable(
  'rk',
  command_sources,
  c_args: ['-D_GNU_SOURCE', '-D_FILE_OFFSET_BITS=64'],
  link_args: host_machine.system() == 'windows' ? ['-lshlwapi'] : [],
  dependencies: librk_dep,
  override_options: file_by_file,
  install: true,
  install_rpath: command_rpath,
)

if not get_option('man').disabled()
  foreach page : ['', '-chunk', '-common', '-copies', '-find', '-grep', '-repeats', '-replace', '-roll']
    install_man('man/rk' + page + '.1')
  endforeach
endif
install_data(
  'completion.bash',
  rename: 'rk',
  install_dir: get_option('datadir') / 'bash-completion' / 'completions',
)
