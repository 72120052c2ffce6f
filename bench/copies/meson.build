executable(
  'bench-copies',
  files('adversarial.c', 'calls.c', 'delta.c', 'main.c', 'quality.c', 'speed.c', 'versions.c'),
  dependencies: repeats_shared,
  override_options: file_by_file,
)
