# meson-python builds this for pip; see pyproject.toml.
python = import('python').find_installation()

# Were the library's symbols exported, another librk in the process could take their place.
own_symbols = cc.get_supported_link_arguments('-Wl,--exclude-libs,ALL')

python.extension_module(
  '_core',
  files(
    'extension/buffer.c',
    'extension/chunker.c',
    'extension/column.c',
    'extension/common.c',
    'extension/corpus.c',
    'extension/handle.c',
    'extension/hasher.c',
    'extension/match_type.c',
    'extension/matcher.c',
    'extension/matches.c',
    'extension/module.c',
    'extension/replacements.c',
    'extension/stream.c',
    'extension/support.c',
    'extension/symbols.c',
    'extension/text.c',
    'extension/utf8.c',
  ),
  include_directories: public_includes,
  link_with: librk_internal,
  link_args: own_symbols,
  dependencies: python.dependency().as_system(),
  gnu_symbol_visibility: 'hidden',
  override_options: file_by_file,
  subdir: 'librk',
  install: true,
)

python.install_sources(
  'librk/__init__.py',
  'librk/_arguments.py',
  'librk/_arrow.py',
  'librk/_chunker.py',
  'librk/_common.py',
  'librk/_copies.py',
  'librk/_core.pyi',
  'librk/_corpus.py',
  'librk/_hasher.py',
  'librk/_matcher.py',
  'librk/_pickles.py',
  'librk/_repeats.py',
  'librk/_types.py',
  'librk/py.typed',
  # The library that is linked in has tables derived from Unicode's.
  '../lib/text/COPYING.unicode',
  pure: false,
  subdir: 'librk',
)
