foreach name : slow_tests
  slow_program = executable('slow-' + name, name + '.c', dependencies: [test_support, librk_dep])
  foreach isa : isa_names
    test('slow-@0@-@1@'.format(name, isa), slow_program, env: {'RK_ISA': isa}, suite: 'slow', is_parallel: false, timeout: 3600)
  endforeach
endforeach
