const SLOT = memory.data(16, 16);

/** V8 builds a constant vector anew, in three steps, wherever a loop uses it. One from memory it keeps in a register. */
export function held(constant: v128): v128 {
  v128.store(SLOT, constant);
  return v128.load(SLOT);
}
