project(
  'librk',
  'c',
  version: '0.3.0',
  license: 'MIT',
  meson_version: '>=0.61.0',
  default_options: ['c_std=c11', 'buildtype=release', 'default_library=both', 'warning_level=2'],
)

cc = meson.get_compiler('c')

# A project that embeds librk gets only the library. If it links that in, it has nothing to install.
embedded = meson.is_subproject()
installed = not embedded or get_option('default_library') != 'static'
installed = installed and not get_option('python')

# For every target of several files: static names are local to a file, so a unity build would make
# them clash. A parent project may also have chosen an older C.
file_by_file = ['unity=off', 'c_std=c11']

subdir('include')
subdir('lib')

# The Python package has the library linked in, and takes nothing else.
if get_option('python')
  subdir('python')
  subdir_done()
endif

librk_dep = declare_dependency(link_with: librk, include_directories: public_includes)
meson.override_dependency('librk', librk_dep)

if installed
  # Joining leaves an absolute libdir or includedir as it is.
  pc_paths = {
    'prefix': get_option('prefix'),
    'libdir': '${prefix}' / get_option('libdir'),
    'includedir': '${prefix}' / get_option('includedir'),
  }
  pc_values = {'version': meson.project_version(), 'libs_private': ' '.join(system_libs)}
  foreach name, path : pc_paths
    foreach special : [' ', '\t', '#', '"', '\'']
      path = path.replace(special, '\\' + special)
    endforeach
    pc_values += {name: path}
  endforeach
  configure_file(
    input: 'librk.pc.in',
    output: 'librk.pc',
    configuration: pc_values,
    install_dir: get_option('libdir') / 'pkgconfig',
  )

  python = find_program('python3', required: get_option('man').disable_auto_if(embedded))
  if python.found()
    subdir('docs')
  endif
endif

command = get_option('command') and not embedded
if command
  subdir('cli')
endif

if get_option('examples') and not embedded
  subdir('examples')
endif

if get_option('tests').disable_auto_if(embedded).allowed()
  subdir('tests')
endif

if get_option('benchmarks')
  subdir('bench')
endif
