project(
  'librk',
  'c',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=0.61.0',
  default_options: ['c_std=c11', 'buildtype=release', 'default_library=both', 'warning_level=2'],
)

cc = meson.get_compiler('c')

subdir('include')
subdir('lib')

librk_dep = declare_dependency(link_with: librk, include_directories: public_includes)
meson.override_dependency('librk', librk_dep)

# Joining leaves an absolute libdir or includedir as it is.
configure_file(
  input: 'librk.pc.in',
  output: 'librk.pc',
  configuration: {
    'prefix': get_option('prefix'),
    'libdir': '${prefix}' / get_option('libdir'),
    'includedir': '${prefix}' / get_option('includedir'),
    'version': meson.project_version(),
    'libs_private': ' '.join(system_libs),
  },
  install_dir: get_option('libdir') / 'pkgconfig',
)

# A project that embeds librk gets only the library.
embedded = meson.is_subproject()

python = find_program('python3', required: get_option('man').disable_auto_if(embedded))
if python.found()
  subdir('docs')
endif

if get_option('examples') and not embedded
  subdir('examples')
endif

check_dep = dependency('check', required: get_option('tests').disable_auto_if(embedded))
if check_dep.found()
  subdir('tests')
endif

if get_option('benchmarks')
  subdir('bench')
endif
