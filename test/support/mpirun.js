// How tests and benchmarks call Open MPI's launcher. It must not import vitest.

/** Ranks talk through shared memory, and to their launcher on the loopback interface, whatever else the machine has. */
const FLAGS = [
  ...['--mca', 'pml', 'ob1', '--mca', 'btl', 'self,vader', '--mca', 'btl_vader_single_copy_mechanism', 'none'],
  ...[
    '--mca',
    'oob_tcp_if_include',
    'lo',
    '--mca',
    'plm',
    'isolated',
    '--mca',
    'osc',
    'sm',
    '--mca',
    'mtl',
    '^ofi,psm,psm2',
  ],
  ...['--oversubscribe', '--bind-to', 'none', '--mca', 'mpi_yield_when_idle', '1'],
  // The launcher waits twice this long before it kills ranks, even those that have ended.
  ...['--mca', 'odls_base_sigkill_timeout', '0'],
  ...['--quiet', '--timeout', '240'],
  ...(process.getuid() === 0 ? ['--allow-run-as-root'] : []),
];

const QUICK_START = ['--no-wasm-tier-up', '--no-wasm-dynamic-tiering'];

export const mpiEnvironment = { ...process.env, SHARPWAVE_THREADS: '1', NODE_EXTRA_CA_CERTS: '' };

/** The arguments with which mpirun starts Node on so many ranks. */
export const mpirunArguments = (ranks, args) => [
  ...FLAGS,
  '-n',
  String(ranks),
  process.execPath,
  ...QUICK_START,
  ...args,
];
