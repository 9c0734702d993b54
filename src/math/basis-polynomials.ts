/** For each node, the coefficients of the polynomial that is 1 there and 0 at the others, lowest power first. */
export function basisPolynomials(nodes: readonly number[]): number[][] {
  return nodes.map((node, own) => {
    const terms = [1];
    nodes.forEach((other, k) => {
      if (k === own) return;
      terms.push(0);
      for (let power = terms.length - 1; power >= 0; power--) {
        terms[power] = ((power > 0 ? terms[power - 1] : 0) - other * terms[power]) / (node - other);
      }
    });
    return terms;
  });
}

/** For each order from 0 up, the weights that take values at the nodes to that derivative of their polynomial at 0. */
export function derivativeWeights(nodes: readonly number[]): number[][] {
  const basis = basisPolynomials(nodes);
  let factorial = 1;
  return nodes.map((_, order) => {
    factorial *= Math.max(order, 1);
    return basis.map((terms) => factorial * terms[order]);
  });
}
