api_tests += ['text/known.c', 'text/properties.c']
internal_tests += ['text/folding.c', 'text/tables.c']

# The tables are compared with Unicode's own files where those of their version are installed.
unicode_args = []
unicode_folder = '/usr/share/unicode'
unicode_foldings = unicode_folder / 'CaseFolding.txt'
if import('fs').is_file(unicode_foldings)
  if import('fs').read(unicode_foldings).startswith('# CaseFolding-15.0.0.txt')
    unicode_args += '-DUNICODE_DATA="' + unicode_folder + '"'
  endif
endif
