export const encode = (value) => new TextEncoder().encode(JSON.stringify(value));
export const decode = (bytes) => JSON.parse(new TextDecoder().decode(bytes));

export const mean = (values) => values.reduce((total, value) => total + value, 0) / values.length;

/** Against a best known value of 0, each unit counts as 100%. */
export const percentAbove = (value, best) => (100 * (value - best)) / (Math.abs(best) || 1);
