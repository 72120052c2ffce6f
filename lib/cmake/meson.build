# The files by which CMake's find_package(librk) finds an installed library.
fs = import('fs')

prefix_from_libdir = get_option('prefix')
if not fs.is_absolute(get_option('libdir'))
  prefix_from_libdir = '.'
  foreach part : get_option('libdir').split('/')
    prefix_from_libdir += part in ['', '.'] ? '' : '/..'
  endforeach
endif

cmake_values = {
  'version': meson.project_version(),
  'pointer_size': cc.sizeof('void *'),
  'prefix_from_libdir': prefix_from_libdir,
  'includedir': get_option('includedir'),
  'bindir': get_option('bindir'),
  'system_libs': ';'.join(system_libs),
  'default_library': get_option('default_library'),
  'default_kind': get_option('default_library') == 'static' ? 'STATIC' : 'SHARED',
  'default_file': fs.name(
    (get_option('default_library') == 'both' ? librk.get_shared_lib() : librk).full_path(),
  ),
}
foreach name : ['librk-config.cmake', 'librk-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    configuration: cmake_values,
    install_dir: get_option('libdir') / 'cmake' / 'librk',
  )
endforeach
