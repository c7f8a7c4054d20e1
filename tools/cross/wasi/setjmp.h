// Boehm includes this, and uses none of it on WebAssembly.
