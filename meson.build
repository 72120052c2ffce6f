project(
  'librk',
  'c',
  version: '0.1.0',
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
    'libs_private': ' '.join(os_link_args),
  },
  install_dir: get_option('libdir') / 'pkgconfig',
)

if get_option('examples')
  subdir('examples')
endif

check_dep = dependency('check', required: get_option('tests'))
if check_dep.found()
  subdir('tests')
endif

if get_option('benchmarks')
  subdir('bench')
endif
