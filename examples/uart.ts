// A UART: 8 data bits, no parity, one stop bit.
import { bit, cat, circuit, reg, stateMachine, uint, when, wire } from 'gatewright';
import { counter, stream, streamOf, synchronize } from 'gatewright/lib';

export function uartTransmitter({ cyclesPerBit = 868 } = {}) {
  return circuit('UartTransmitter', { bytes: stream(uint(8)) }, ({ bytes }) => {
    const byte = reg(uint(8));
    const position = reg(uint(3), { reset: 0 });
    const bitTime = counter(cyclesPerBit, { clear: bytes.ready });
    /** From a register, so that the line cannot glitch. */
    const tx = reg(bit, { reset: 1 });
    tx.set(1);

    const state = stateMachine({
      Idle(goTo) {
        byte.set(bytes.data);
        when(bytes.valid, () => goTo('Start'));
      },
      Start(goTo) {
        tx.set(0);
        when(bitTime.wraps, () => goTo('Data'));
      },
      Data(goTo) {
        tx.set(byte.bit(position));
        when(bitTime.wraps, () => position.set(position.addWrap(1)));
        when(bitTime.wraps.and(position.eq(7)), () => goTo('Stop'));
      },
      Stop: (goTo) => when(bitTime.wraps, () => goTo('Idle')),
    });
    bytes.ready.set(state.is('Idle'));
    return { tx };
  });
}

export function uartReceiver({ cyclesPerBit = 868 } = {}) {
  return circuit('UartReceiver', { rx: bit }, ({ rx }) => {
    const line = synchronize(rx, { reset: 1 });
    const isIdle = wire(bit);
    const isMidBit = counter(cyclesPerBit, { clear: isIdle }).value.eq(Math.floor(cyclesPerBit / 2) - 1);
    const shifter = reg(uint(8));
    const position = reg(uint(3), { reset: 0 });

    const state = stateMachine({
      Idle: (goTo) => when(line.not(), () => goTo('Start')),
      Start: (goTo) => when(isMidBit.and(line), () => goTo('Idle')).elseWhen(isMidBit, () => goTo('Data')),
      Data: (goTo) =>
        when(isMidBit, () => {
          shifter.set(cat(line, shifter.slice(7, 1)));
          position.set(position.addWrap(1));
          when(position.eq(7), () => goTo('Stop'));
        }),
      Stop: (goTo) => when(isMidBit, () => goTo('Idle')),
    });
    isIdle.set(state.is('Idle'));

    const isStopBit = state.is('Stop').and(isMidBit);
    const arrived = streamOf(isStopBit.and(line), shifter);
    return {
      bytes: arrived.stage(),
      /** Pulses when a stop bit is low. */
      framingError: isStopBit.and(line.not()),
      /** Pulses when a byte is lost because the one before it has not been taken. */
      overrun: arrived.valid.and(arrived.ready.not()),
    };
  });
}

/** The transmitter wired to the receiver. */
export function uartLoopback({ cyclesPerBit = 4 } = {}) {
  return circuit('UartLoopback', { sent: stream(uint(8)) }, ({ sent }) => {
    const transmitter = uartTransmitter({ cyclesPerBit })({ bytes: sent });
    const receiver = uartReceiver({ cyclesPerBit })({ rx: transmitter.tx });
    return { line: transmitter.tx, received: receiver.bytes };
  });
}
