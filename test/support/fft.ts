import FFT from 'fft.js';

/** The forward transform by fft.js, divided by `divisor`. */
export function referenceFft(samples, divisor = 1) {
  const fft = new FFT(samples.length);
  const out = fft.createComplexArray();
  fft.transform(
    out,
    samples.flatMap(({ re, im }) => [re, im]),
  );
  return samples.map((_, bin) => ({ re: out[2 * bin] / divisor, im: out[2 * bin + 1] / divisor }));
}

export function worstError(got, wanted) {
  return wanted.reduce(
    (worst, { re, im }, bin) => Math.max(worst, Math.abs(got[bin].re - re), Math.abs(got[bin].im - im)),
    0,
  );
}

/** The unscaled transform by fft.js, in either direction. */
export function referenceTransform(samples, inverse = false) {
  if (!inverse) return referenceFft(samples);
  const fft = new FFT(samples.length);
  const out = fft.createComplexArray();
  fft.inverseTransform(
    out,
    samples.flatMap(({ re, im }) => [re, im]),
  );
  return samples.map((_, bin) => ({ re: out[2 * bin] * samples.length, im: out[2 * bin + 1] * samples.length }));
}
