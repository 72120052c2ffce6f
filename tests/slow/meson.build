slow_program = executable('slow-large', 'large.c', dependencies: [test_support, librk_dep])
foreach isa : isa_names
  test('slow-large-' + isa, slow_program, env: {'RK_ISA': isa}, suite: 'slow', is_parallel: false, timeout: 3600)
endforeach
