{
  'variables': {
    'kernel_sources': [
      'native/kernels/banded.cpp',
      'native/kernels/limiters.cpp',
      'native/kernels/line-systems.cpp',
      'native/kernels/flux-jacobians.cpp',
      'native/kernels/eno-pade-flux.cpp',
      'native/kernels/convex-eno-flux.cpp',
      'native/kernels/eno-flux.cpp',
      'native/kernels/face-states.cpp',
      'native/kernels/flux-sweep.cpp',
      'native/kernels/gas-riemann-flux.cpp',
      'native/kernels/hamiltonian-sweep.cpp',
      'native/kernels/numerical-hamiltonian.cpp',
      'native/kernels/one-sided.cpp',
      'native/kernels/riemann-flux.cpp',
      'native/kernels/mapped-sweep.cpp',
      'native/kernels/row-kernels.cpp',
      'native/kernels/shallow-water.cpp',
      'native/kernels/sharpened-eno-flux.cpp',
      'native/kernels/table.cpp',
      'native/kernels/tabulated-law.cpp',
      'native/kernels/tabulated-weno-flux.cpp',
      'native/kernels/tvd-flux.cpp',
      'native/kernels/wave-fluxes.cpp',
    ],
    # Contraction into fused multiply-adds would make the bits depend on the target.
    'shared_flags': ['-O3', '-ffp-contract=off', '-fno-math-errno', '-fvisibility=hidden', '-Wall', '-Wextra'],
  },
  'target_defaults': {
    'include_dirs': ['native'],
    'cflags_cc': ['<@(shared_flags)'],
    'cflags!': ['-fno-omit-frame-pointer'],
    'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['<@(shared_flags)'], 'MACOSX_DEPLOYMENT_TARGET': '11.0'},
  },
  'targets': [
    {
      'target_name': 'sharpwave',
      'sources': [
        'native/binding/addon.cpp',
        'native/binding/arguments.cpp',
        'native/binding/banded.cpp',
        'native/binding/face-flux.cpp',
        'native/binding/flux-sweep.cpp',
        'native/binding/hamiltonian-sweep.cpp',
        'native/binding/limiter.cpp',
        'native/binding/tvd-options.cpp',
        'native/simd/blocks.cpp',
        'native/simd/dispatch.cpp',
        'native/simd/thread-pool.cpp',
      ],
      # A relative path, because make cannot take the spaces that an absolute one may have.
      'include_dirs': ['<!(node -p "require(\'node-addon-api\').include_dir")'],
      'defines': [
        'NAPI_VERSION=8',
        'NAPI_CPP_EXCEPTIONS',
        'NODE_ADDON_API_CPP_EXCEPTIONS_ALL',
        # Without this, terminating a worker thread in mid-call aborts the process.
        'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
      ],
      'cflags_cc!': ['-fno-exceptions'],
      'xcode_settings': {'GCC_ENABLE_CPP_EXCEPTIONS': 'YES'},
      'dependencies': ['baseline'],
      'conditions': [
        ['target_arch=="x64"', {'dependencies': ['avx2', 'avx512']}],
        ['OS=="linux"', {'ldflags': ['-Wl,-z,nodelete']}],
      ],
    },
    {
      'target_name': 'baseline',
      'type': 'static_library',
      'sources': ['<@(kernel_sources)'],
      'defines': ['SHARPWAVE_TARGET=baseline'],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'avx2',
          'type': 'static_library',
          'sources': ['<@(kernel_sources)'],
          'defines': ['SHARPWAVE_TARGET=avx2'],
          'cflags_cc': ['-mavx2'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['-mavx2']},
        },
        {
          'target_name': 'avx512',
          'type': 'static_library',
          'sources': ['<@(kernel_sources)'],
          'defines': ['SHARPWAVE_TARGET=avx512'],
          'cflags_cc': ['-mavx512f', '-mavx512dq'],
          'xcode_settings': {'OTHER_CPLUSPLUSFLAGS': ['-mavx512f', '-mavx512dq']},
        },
      ],
    }],
  ],
}
