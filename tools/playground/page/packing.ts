// Bytes as compact text: zlib's format, which has a checksum, in base 64.

type Bytes = Uint8Array<ArrayBuffer>;

/** It takes either alphabet. */
export function fromBase64(text: string): Bytes {
  const characters = atob(text.replaceAll('-', '+').replaceAll('_', '/'));
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return bytes;
}

/** In the alphabet for addresses, with no padding. */
export function toBase64(bytes: Bytes): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
      .replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
}

async function pipe(bytes: Bytes, through: GenericTransformStream, most: number): Promise<Bytes> {
  const writer = through.writable.getWriter();
  // The reader meets the same failure.
  Promise.all([writer.write(bytes), writer.close()]).catch(() => undefined);
  const reader = (through.readable as ReadableStream<Bytes>).getReader();
  const parts: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    size += next.value.length;
    if (size > most) throw new RangeError('too large');
    parts.push(next.value);
  }
  const whole = new Uint8Array(size);
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

export function deflate(bytes: Bytes): Promise<Bytes> {
  return pipe(bytes, new CompressionStream('deflate'), Infinity);
}

/** Fails if they are damaged, or would make more than `most`. */
export function inflate(bytes: Bytes, most = Infinity): Promise<Bytes> {
  return pipe(bytes, new DecompressionStream('deflate'), most);
}
