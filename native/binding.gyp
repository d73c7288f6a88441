{
  'variables': { 'openblas%': 'openblas', 'eigen%': '/usr/include/eigen3' },
  'target_defaults': {
    'include_dirs': ['src'],
    'cflags!': ['-fno-exceptions', '-fno-omit-frame-pointer'],
    'cflags_cc!': ['-fno-exceptions', '-fno-rtti', '-std=gnu++17'],
    'cflags_cc': [
      '-std=gnu++20', '-O3', '-fno-math-errno', '-fcx-limited-range', '-fopenmp-simd', '-fvisibility=hidden',
      '-Wall', '-Wextra', '-Wshadow',
    ],
    'xcode_settings': {
      'CLANG_CXX_LANGUAGE_STANDARD': 'gnu++20',
      'GCC_ENABLE_CPP_EXCEPTIONS': 'YES',
      'GCC_ENABLE_CPP_RTTI': 'YES',
      'MACOSX_DEPLOYMENT_TARGET': '13.3',
      'OTHER_CPLUSPLUSFLAGS': ['-O3', '-ffp-contract=fast', '-fopenmp-simd', '-Wall', '-Wextra'],
    },
    # The kernels use vector types, which Clang has and Microsoft's compiler does not.
    'msbuild_toolset': 'ClangCL',
    # Node's own settings are merged over this file's, so these wait for the last phase.
    'target_conditions': [
      ['OS=="win"', {
        'defines': ['NOMINMAX'],
        'defines!': ['_HAS_EXCEPTIONS=0'],
        'configurations': {
          'Release': {
            'msvs_settings': {
              'VCCLCompilerTool': {
                'ExceptionHandling': 1,
                'RuntimeTypeInfo': 'true',
                'WholeProgramOptimization': 'false',
                'AdditionalOptions': [
                  '-std:c++20', '/clang:-O3', '/clang:-fno-math-errno', '/clang:-ffp-contract=fast',
                  '/clang:-fopenmp-simd',
                ],
              },
            },
          },
        },
        'msvs_settings': {
          'VCCLCompilerTool': { 'AdditionalOptions!': ['-std:c++17'] },
          # LLVM's linker and librarian take this option for the name of a file.
          'VCLinkerTool': { 'AdditionalOptions!': ['/LTCG:INCREMENTAL'] },
          'VCLibrarianTool': { 'AdditionalOptions!': ['/LTCG:INCREMENTAL'] },
        },
      }],
    ],
  },
  'targets': [
    {
      'target_name': 'echolu',
      'sources': [
        'src/bindings/equation_bindings.cpp',
        'src/bindings/factor_bindings.cpp',
        'src/bindings/module.cpp',
        'src/bindings/product_bindings.cpp',
        'src/bindings/solve_bindings.cpp',
        'src/bindings/structure_bindings.cpp',
        'src/core/arena.cpp',
        'src/core/interpolative.cpp',
        'src/core/krylov.cpp',
        'src/core/lapack.cpp',
        'src/core/low_rank.cpp',
        'src/core/pages.cpp',
        'src/core/team.cpp',
        'src/equation/close_quadrature.cpp',
        'src/equation/equation.cpp',
        'src/equation/far_product.cpp',
        'src/equation/helmholtz_operator.cpp',
        'src/equation/local_blocks.cpp',
        'src/equation/near_product.cpp',
        'src/equation/patch_quadrature.cpp',
        'src/equation/plane_waves.cpp',
        'src/equation/potential.cpp',
        'src/equation/skeleton.cpp',
        'src/equation/treecode.cpp',
        'src/factor/couplings.cpp',
        'src/factor/decomposition.cpp',
        'src/factor/front.cpp',
        'src/factor/neighbourhood.cpp',
        'src/factor/schur_update.cpp',
        'src/factor/step.cpp',
        'src/factor/strengths.cpp',
        'src/factor/sweep.cpp',
        'src/factor/workspace.cpp',
        'src/operator/corrections.cpp',
        'src/simd/dispatch.cpp',
        'src/simd/kernels.cpp',
        'src/structure/navier_operator.cpp',
        'src/structure/shell.cpp',
        'src/structure/shell_element.cpp',
        'src/structure/sparse_lu.cpp',
        'src/surface/close_rules.cpp',
        'src/surface/point_index.cpp',
        'src/surface/surface.cpp',
      ],
      'cflags_cc': ['-isystem', '<(eigen)', '-isystem', '<!(node -p "path.resolve(require(\'node-addon-api\').include_dir)")'],
      'defines': [
        'EIGEN_MPL2_ONLY',
        'NAPI_VERSION=8',
        'NAPI_CPP_EXCEPTIONS',
        'NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED',
        'NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS',
      ],
      'conditions': [
        ['target_arch=="x64"', { 'dependencies': ['kernels_avx2', 'kernels_avx512'] }],
        ['OS=="linux"', {
          'libraries': ['-l<(openblas)'],
          # An installer puts OpenBLAS there. Only the older tag also finds what that needs in turn.
          'ldflags': ['-Wl,--disable-new-dtags', '-Wl,-rpath,\'$$ORIGIN/lib\''],
        }, {
          'include_dirs': ['<(eigen)', '<!(node -p "require(\'node-addon-api\').include_dir")'],
        }],
        ['OS=="mac"', { 'libraries': ['-framework Accelerate'] }],
        ['OS=="win"', { 'libraries': ['"<(openblas)"'] }],
      ],
    },
  ],
  'conditions': [
    ['target_arch=="x64"', {
      'targets': [
        {
          'target_name': 'kernels_avx2',
          'type': 'static_library',
          'win_delay_load_hook': 'false',
          'sources': ['src/simd/kernels.cpp'],
          'cflags_cc': ['-mavx2', '-mfma'],
          'xcode_settings': { 'OTHER_CPLUSPLUSFLAGS': ['-mavx2', '-mfma'] },
          'msvs_settings': { 'VCCLCompilerTool': { 'AdditionalOptions': ['-mavx2', '-mfma'] } },
        },
        {
          'target_name': 'kernels_avx512',
          'type': 'static_library',
          'win_delay_load_hook': 'false',
          'sources': ['src/simd/kernels.cpp'],
          'cflags_cc': ['-mavx512f', '-mfma'],
          'xcode_settings': { 'OTHER_CPLUSPLUSFLAGS': ['-mavx512f', '-mfma'] },
          'msvs_settings': { 'VCCLCompilerTool': { 'AdditionalOptions': ['-mavx512f', '-mfma'] } },
        },
      ],
    }],
  ],
}
