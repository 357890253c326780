// What a module with C in it adds. The build binds `c-shim/wasm/library.c` to these exports, and then removes them.

declare function __wasm_call_ctors(): void;
__wasm_call_ctors();

/** The block is aligned to 16 bytes. */
export function cAllocate(size: usize): usize {
  return heap.alloc(size);
}

export function cRelease(block: usize): void {
  heap.free(block);
}
