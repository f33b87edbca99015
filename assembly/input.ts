/** As PIECE_BYTES in lib/kernels/kernels.ts. */
export const PIECE_BYTES = 65536;
/** A loop that reads whole vectors may look this far before and after a piece. */
export const MARGIN = 128;

/** The piece that a kernel works on. The caller copies it here, so that memory never grows with a file. */
export const INPUT = memory.data(MARGIN + PIECE_BYTES + MARGIN, 16) + MARGIN;
