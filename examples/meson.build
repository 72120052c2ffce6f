stream_example = executable('stream', 'stream.c', dependencies: librk_dep)
redact_example = executable('redact', 'redact.c', dependencies: librk_dep)
