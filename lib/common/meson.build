sources += files(
  'agreement.c',
  'best.c',
  'cursor.c',
  'grams.c',
  'index.c',
  'listing.c',
  'queue.c',
  'region.c',
  'sampling.c',
  'sweep.c',
  'table.c',
)
