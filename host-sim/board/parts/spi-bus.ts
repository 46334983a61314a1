import type { VirtualClock } from '../clock';

/** What an input that nothing drives reads as. */
export const FLOATING = 0xff;

export interface SpiPart {
  select(): void;
  /** Takes one byte and gives one. */
  exchange(byte: number): number;
  deselect(): void;
}

/** The wire between the processor and one part. Each transfer takes its time. */
export class SimulatedSpi {
  bitrateHz = 1_000_000;
  private isSelected = false;

  constructor(
    private readonly clock: VirtualClock,
    public part: SpiPart | null,
  ) {}

  /** Follows the chip select line, which is low for `true`. */
  setSelected(isSelected: boolean): void {
    if (isSelected === this.isSelected) return;
    this.isSelected = isSelected;
    if (isSelected) this.part?.select();
    else this.part?.deselect();
  }

  /** Lets go of the part in the middle of a command, which it then does not carry out. */
  abandon(): void {
    this.isSelected = false;
  }

  transfer(bytes: ArrayLike<number>): Uint8Array {
    const reply = new Uint8Array(bytes.length).fill(FLOATING);
    const part = this.isSelected ? this.part : null;
    if (part) for (let i = 0; i < bytes.length; i++) reply[i] = part.exchange(bytes[i] & 0xff);
    const ms = (1000 * 8 * bytes.length) / this.bitrateHz;
    this.clock.advance(ms);
    return reply;
  }

  /** One whole command: select, transfer, deselect. */
  command(bytes: ArrayLike<number>): Uint8Array {
    this.setSelected(true);
    const reply = this.transfer(bytes);
    this.setSelected(false);
    return reply;
  }
}
