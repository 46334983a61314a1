import type { Recording, SignalBlock } from '../../../host-sim/replay/recording';
import { assemble, type Wanted, warningList } from '../channels/assemble';
import type { ByteSource } from '../source/byte-source';
import { choose, type ReadOptions } from '../channels/choice';
import { readAnnotations } from './annotations';
import { placeRecords } from './discontinuous';
import { readHeader } from './header';
import { readRecords } from './records';
import { SampleDecoder } from './samples';

/** Reads EDF, EDF+, BDF and BDF+. */
export async function readEdf(source: ByteSource, options: ReadOptions = {}): Promise<Recording> {
  const { name } = source;
  const { warnings, warn } = warningList();
  const header = await readHeader(source, warn);

  async function* read(picks: Wanted[]): AsyncGenerator<SignalBlock> {
    const decoders = picks.map(
      ({ index, factor }) => new SampleDecoder(header, header.channels[index], factor),
    );
    const batches = readRecords(source, header, warn);
    if (header.discontinuous && header.recordS > 0) {
      yield* placeRecords(name, header, batches, decoders, warn);
      return;
    }
    for await (const { bytes, count } of batches) yield decoders.map((each) => each.decode(bytes, 0, count));
  }

  return {
    name,
    start: header.start,
    warnings,
    ...(await assemble(header.channels, read, choose(name, header.channels, options), warn)),
    annotations: () => readAnnotations(name, header, readRecords(source, header, warn), warn),
  };
}
