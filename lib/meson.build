private_includes = include_directories('.')

# See core/debug.h. A parent project's sanitizer does not ask for a library that aborts.
debug_checks = get_option('debug_checks') or (not embedded and get_option('b_sanitize') != 'none')

# Each module adds its files: `sources` are compiled once, `kernel_sources` once for each
# instruction set.
sources = []
kernel_sources = []
subdir('core')
subdir('hasher')
subdir('scan')
subdir('text')
subdir('search')
subdir('multi')
subdir('common')
subdir('repeats')
subdir('copies')
subdir('chunker')

# The flags of a level must name only features that core/isa.c checks for it.
isa_flags = {'portable': []}
if host_machine.cpu_family() == 'x86_64'
  avx2_flags = ['-mavx2', '-mbmi', '-mbmi2', '-mpopcnt']
  if host_machine.system() in ['windows', 'cygwin'] and cc.get_id() == 'gcc'
    # There GCC spills wide vectors with aligned moves, to a stack that it has not aligned.
    avx2_flags += '-Wa,-muse-unaligned-vector-move'
  endif
  isa_flags += {
    'sse2': [],
    'avx2': avx2_flags,
    'avx512': avx2_flags + [
      '-mavx512f',
      '-mavx512bw',
      '-mavx512dq',
      '-mavx512vl',
      '-mavx512vbmi',
      '-mavx512vbmi2',
      '-mavx512vnni',
    ],
  }
elif host_machine.cpu_family() == 'aarch64' and host_machine.endian() == 'little'
  isa_flags += {'neon': []}
endif

# For tests on a processor without AVX-512: those kernels are built on AVX2 instead.
emulation_args = []
if get_option('emulate_avx512')
  assert('avx512' in isa_flags, 'emulate_avx512 is for x86-64')
  assert(cc.has_header('simde/x86/avx512.h'), 'emulate_avx512 needs SIMDe (Debian: libsimde-dev)')
  shim = meson.project_source_root() / 'tests' / 'simde'
  isa_flags += {'avx512': avx2_flags + ['-I' + shim, '-Wno-psabi']}
  emulation_args = ['-DRKI_EMULATE_AVX512']
endif

# To Meson's probes, an unused option among the user's CFLAGS would look like a refusal of ours.
lenient = cc.get_id() == 'clang' ? ['-Qunused-arguments'] : []

library_args = debug_checks ? ['-DRKI_DEBUG'] : []
isa_names = []
foreach isa, flags : isa_flags
  if flags.length() == 0 or cc.has_multi_arguments(lenient + flags)
    isa_names += isa
    library_args += '-DRKI_HAVE_' + isa.to_upper()
  endif
endforeach

# Unoptimised, the library is tens of times slower, which a parent's debug build should not bring
# about unasked.
opt_level = get_option('opt_level')
if opt_level == 'auto'
  inherited = '-O' + get_option('optimization')
  foreach argument : get_option('c_args')
    inherited = argument.startswith('-O') ? argument : inherited
  endforeach
  opt_level = embedded and inherited in ['-O0', '-Og', '-Oplain'] ? '3' : 'inherit'
endif
opt_args = opt_level == 'inherit' ? [] : ['-O' + opt_level]
if embedded
  summary('Optimisation (-Dlibrk:opt_level)', opt_level)
endif

kernel_objects = []
foreach isa : isa_names
  kernel_objects += static_library(
    'kernels_' + isa,
    kernel_sources,
    c_args: library_args + opt_args + isa_flags[isa] + ['-DRKI_TARGET_' + isa.to_upper()],
    include_directories: [public_includes, private_includes],
    gnu_symbol_visibility: 'hidden',
    pic: true,
    override_options: file_by_file,
  ).extract_all_objects(recursive: false)
endforeach

system_libs = host_machine.system() == 'windows' ? ['-lbcrypt'] : []

# Some 32-bit processors have no 64-bit atomic instructions.
atomics_probe = '''
#include <stdint.h>
_Atomic uint64_t shared;
int main(void) { return (int)shared++; }
'''
if not cc.links(atomics_probe, name: '64-bit atomics without libatomic')
  system_libs += '-latomic'
endif
system_dep = declare_dependency(link_args: system_libs)

version_script = meson.current_source_dir() / 'librk.map'
version_script_args = []
if host_machine.system() not in ['darwin', 'windows'] and get_option('default_library') != 'static'
  # -Wl would split the path at a comma. The probe defines none of the symbols, which newer linkers
  # must be told to allow.
  wanted = ['-Xlinker', '--version-script=' + version_script]
  probe = 'int main(void) { return 0; }'
  if cc.links(probe, args: wanted) or cc.links(probe, args: wanted + ['-Wl,--undefined-version'])
    version_script_args = wanted
  else
    warning('The linker takes no version script, so the symbols get no versions.')
  endif
endif

# A DLL takes its exports from a list. Marking them with dllexport would mark them in the archive
# too, and a DLL that linked the archive would then export those names and none of its own.
export_list = {}
if host_machine.system() in ['windows', 'cygwin'] and get_option('default_library') != 'static'
  exports = []
  foreach word : import('fs').read('librk.map').split()
    exports += word.startswith('rk_') ? [word.strip(';')] : []
  endforeach
  export_list = {
    'vs_module_defs': configure_file(
      input: 'librk.def.in',
      output: 'librk.def',
      configuration: {'exports': '\n'.join(exports)},
    ),
  }
endif

# Internal tests link this archive to reach the hidden symbols.
librk_internal = static_library(
  'rk_internal',
  sources,
  objects: kernel_objects,
  dependencies: system_dep,
  c_args: library_args + opt_args + emulation_args,
  include_directories: [public_includes, private_includes],
  gnu_symbol_visibility: 'hidden',
  pic: true,
  override_options: file_by_file,
)

librk = library(
  'rk',
  objects: librk_internal.extract_all_objects(recursive: true),
  link_args: version_script_args,
  dependencies: system_dep,
  link_depends: version_script,
  version: meson.project_version(),
  soversion: '0',
  install: installed,
  kwargs: export_list,
)

if installed
  subdir('cmake')
endif
