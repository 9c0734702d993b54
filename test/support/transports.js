import { fourierShift, pointwiseWeno, semiLagrangianWeno, slidingAverage, trigonometricWeno } from 'sharpwave';

/** Each line transport, with its order at a fixed CFL number. */
export const TRANSPORTS = [
  ...['z', 'jiang-shu', 'linear'].map((weights) => ({
    make: (more) => semiLagrangianWeno({ weights, ...more }),
    order: 5,
  })),
  { make: (more) => trigonometricWeno(more), order: 5 },
  ...['cweno', 'cweno-z', 'polynomial'].flatMap((reconstruction) =>
    [3, 5, 7].map((order) => ({
      make: (more) => slidingAverage({ reconstruction, order, epsilon: 0.1, ...more }),
      order,
    })),
  ),
  { make: (more) => slidingAverage({ planes: true, epsilon: 0.1, ...more }), order: 3 },
  { make: (more) => slidingAverage({ reconstruction: 'parabola', min: 0, max: 9, ...more }), order: 3 },
  { make: (more) => slidingAverage({ reconstruction: 'minmod', steepness: 2, ...more }), order: 2 },
  { make: (more) => slidingAverage({ reconstruction: 'constant', ...more }), order: 1 },
  ...[4, 6].map((order) => ({
    make: () => pointwiseWeno({ order, epsilon: 0.1 }),
    order: order - 1,
    isBaseline: true,
  })),
  { make: () => fourierShift(), isBaseline: true },
].map((transport) => ({ ...transport, name: transport.make().description }));
