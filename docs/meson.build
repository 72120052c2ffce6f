# The output is a folder, since the headers decide which pages there are.
custom_target(
  'man',
  input: public_headers,
  output: 'man3',
  command: [python, files('manpages.py'), '@OUTPUT@', meson.project_version(), '@INPUT@'],
  install: true,
  install_dir: get_option('mandir'),
  install_tag: 'man',
)
