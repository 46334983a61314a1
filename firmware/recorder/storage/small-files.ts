import { type Flash, SECTOR_BYTES, readCount, readWord, writeCount, writeWord } from './flash';

/** The numbers are stored, so they never change. */
export enum SmallFile {
  Settings = 0,
  /** A tree that replaces the one in the firmware. */
  Tree = 1,
  /** The last night number, kept while the night that bore it is erased. */
  Counter = 2,
}

const BANK_SECTORS = 2;
export const SMALL_FILE_SECTORS = 2 * BANK_SECTORS;
export const BANK_BYTES = BANK_SECTORS * SECTOR_BYTES;
/** "NPF1", little-endian. */
export const BANK_MAGIC = 0x3146504e;
const GENERATION_AT = 4;
/** Each file's length, as a count. */
const LENGTHS_AT = 8;
/** Where each file starts in a bank, and where the last one ends. */
const STARTS = [64, 2048, 6144, 6208];

/** A few small files. A change copies them all to the other of two banks, so a power cut leaves old or new. */
export class SmallFiles {
  constructor(private readonly flash: Flash) {}

  read(file: SmallFile): Uint8Array | null {
    const bank = this.currentBank();
    const length = bank < 0 ? 0 : readCount(this.flash, bank + LENGTHS_AT + 4 * file);
    if (length <= 0) return null;
    return this.flash.read(bank + STARTS[file], (length + 3) & ~3).subarray(0, length);
  }

  /**
   * `null` removes the file. It erases flash, so never call it during a night.
   * Returns false if the file is too long, or the flash is absent or awaits its reset.
   */
  write(file: SmallFile, bytes: Uint8Array | null): boolean {
    if (this.flash.reset || this.flash.sectors < SMALL_FILE_SECTORS) return false;
    if (bytes && bytes.length > STARTS[file + 1] - STARTS[file]) return false;
    const files = this.readAll();
    files[file] = bytes;
    this.writeAll(files);
    return true;
  }

  readAll(): (Uint8Array | null)[] {
    return [this.read(SmallFile.Settings), this.read(SmallFile.Tree), this.read(SmallFile.Counter)];
  }

  writeAll(files: (Uint8Array | null)[]): void {
    const flash = this.flash;
    const old = this.currentBank();
    const bank = old === 0 ? BANK_BYTES : 0;
    for (let sector = 0; sector < BANK_SECTORS; sector++) flash.erase(bank / SECTOR_BYTES + sector);
    files.forEach((bytes, file) => {
      if (!bytes || bytes.length === 0) return;
      const padded = new Uint8Array((bytes.length + 3) & ~3);
      padded.set(bytes);
      flash.write(bank + STARTS[file], padded);
      writeCount(flash, bank + LENGTHS_AT + 4 * file, bytes.length);
    });
    writeCount(flash, bank + GENERATION_AT, old < 0 ? 0 : this.generation(old) + 1);
    writeWord(flash, bank, BANK_MAGIC);
  }

  private generation(bank: number): number {
    return readWord(this.flash, bank) === BANK_MAGIC ? readCount(this.flash, bank + GENERATION_AT) : -1;
  }

  /** The offset of the newer whole bank, or -1. */
  private currentBank(): number {
    if (this.flash.sectors < SMALL_FILE_SECTORS) return -1;
    const first = this.generation(0);
    const second = this.generation(BANK_BYTES);
    if (second < 0) return first < 0 ? -1 : 0;
    return first === ((second + 1) & 0xffff) ? 0 : BANK_BYTES;
  }
}
