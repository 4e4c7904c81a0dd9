// Just enough of an assembler to write programs for the processor: one instruction or `label:` per line.

const numbered = (names: string) => new Map(names.split(' ').map((name, funct3) => [name, funct3]));
const OPERATIONS = numbered('add sll slt sltu xor srl or and sub - - - - sra');
const IMMEDIATES = numbered('addi slli slti sltiu xori srli ori andi - - - - - srai');
const BRANCHES = numbered('beq bne - - blt bge bltu bgeu');
const LOADS = numbered('lb lh lw - lbu lhu');
const STORES = numbered('sb sh sw');

const bits = (value: number, high: number, low: number) => (value >>> low) & ((1 << (high - low + 1)) - 1);

/** `upper` is the twelve bits above `rs1`. A `funct3` from 8 up also sets bit 30. */
const encode = (opcode: number, rd: number, funct3: number, rs1: number, upper: number) =>
  opcode | (rd << 7) | ((funct3 & 7) << 12) | (rs1 << 15) | (upper << 20) | ((funct3 >> 3) << 30);

function instruction(name: string, [a, b, c]: number[]): number {
  const forms: [Map<string, number>, (funct3: number) => number][] = [
    [OPERATIONS, (funct3) => encode(0x33, a, funct3, b, c)],
    [IMMEDIATES, (funct3) => encode(0x13, a, funct3, b, c)],
    [LOADS, (funct3) => encode(0x03, a, funct3, c, b)],
    [STORES, (funct3) => encode(0x23, bits(b, 4, 0), funct3, c, (bits(b, 11, 5) << 5) | a)],
    [
      BRANCHES,
      (funct3) =>
        encode(
          0x63,
          (bits(c, 4, 1) << 1) | bits(c, 11, 11),
          funct3,
          a,
          (bits(c, 12, 12) << 11) | (bits(c, 10, 5) << 5) | b,
        ),
    ],
    [numbered('jalr'), () => encode(0x67, a, 0, c, b)],
    [
      numbered('jal'),
      () =>
        0x6f |
        (a << 7) |
        (bits(b, 19, 12) << 12) |
        (bits(b, 11, 11) << 20) |
        (bits(b, 10, 1) << 21) |
        (bits(b, 20, 20) << 31),
    ],
    [numbered('auipc lui'), (isLui) => (isLui ? 0x37 : 0x17) | (a << 7) | (b << 12)],
    [numbered('ecall ebreak'), (isBreak) => encode(0x73, 0, 0, 0, isBreak)],
  ];
  for (const [names, form] of forms) {
    const funct3 = names.get(name);
    if (funct3 !== undefined) return form(funct3) >>> 0;
  }
  throw new Error(`there is no instruction ${name}`);
}

export function assemble(source: string): number[] {
  const labels = new Map<string, number>();
  const lines: string[][] = [];
  for (const line of source.split('\n')) {
    const words = line
      .replace(/#.*/, '')
      .split(/[\s,()]+/)
      .filter(Boolean);
    if (words[0]?.endsWith(':')) labels.set(words[0].slice(0, -1), lines.length);
    else if (words.length > 0) lines.push(words);
  }
  return lines.map(([name, ...operands], index) => {
    const valueOf = (operand: string) => {
      const target = labels.get(operand);
      const value = target === undefined ? Number(operand.replace(/^x/, '')) : 4 * (target - index);
      if (Number.isNaN(value)) throw new Error(`${operand} is no register, number or label`);
      return value;
    };
    return instruction(name, operands.map(valueOf));
  });
}
