project('consumer', 'c', default_options: ['c_std=c99'])

executable('consumer', 'consumer.c', dependencies: dependency('librk', version: '>=0.3'), install: true)
