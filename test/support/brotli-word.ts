/** A Brotli stream that is one word of the dictionary and nothing else. It is valid only if `produces` is right. */
export function streamOfWord(wordLength: number, id: number, produces: number) {
  const bits: number[] = [];
  const put = (value: number, count: number) => {
    for (let bit = 0; bit < count; bit++) bits.push((value >> bit) & 1);
  };
  const onlySymbol = (symbol: number, width: number) => {
    put(1, 4);
    put(symbol, width);
  };
  const copyFirsts = [2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 18, 22];
  const copyCode = copyFirsts.findLastIndex((first) => first <= wordLength);
  const extraBits = 30 - Math.clz32(id + 4);
  const half = ((id + 4) >> extraBits) & 1;

  // A 16-bit window and a last meta-block, with one block type and one code of each kind.
  put(0b00010, 5);
  put(produces - 1, 16);
  put(0, 13);
  onlySymbol(0, 8);
  onlySymbol(copyCode < 8 ? 128 + copyCode : 184 + copyCode, 10);
  onlySymbol(16 + (extraBits - 1) * 2 + half, 6);
  put(wordLength - copyFirsts[copyCode], Math.max(0, (copyCode >> 1) - 3));
  put(id + 4, extraBits);

  const stream = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, at) => (stream[at >> 3] |= bit << (at & 7)));
  return stream;
}
