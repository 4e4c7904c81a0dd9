import { assemble } from './assembler.js';
import { processor } from './processor.js';

/** Insertion sort of signed words. Word 0 of the data memory is their number, and they follow it. */
export const sorter = processor({
  program: assemble(`
      lw   x1, 0(x0)
      slli x1, x1, 2      # the address of the last word
      addi x2, x0, 4
    nextWord:
      addi x2, x2, 4
      bltu x1, x2, done
      lw   x3, 0(x2)
      addi x4, x2, 0      # the hole that moves down to where x3 belongs
    moveHole:
      addi x5, x4, -4
      beq  x5, x0, insert
      lw   x6, 0(x5)
      bge  x3, x6, insert
      sw   x6, 0(x4)
      addi x4, x5, 0
      jal  x0, moveHole
    insert:
      sw   x3, 0(x4)
      jal  x0, nextWord
    done:
      ebreak
  `),
});
