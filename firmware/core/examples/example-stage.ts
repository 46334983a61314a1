import { EventStage } from '../events/event-stage';
import { LEAD_OF, Lead, LeadEvent } from '../events/lead-event';
import { ModelFile } from '../tree/model-file';
import { MISSING } from '../units';
import { Attribute } from './attributes';
import { Describer } from './describer';
import { ExampleQueue } from './example-queue';
import { MATCH_LIMIT_S, Matcher } from './matcher';
import { Periodicity } from './periodicity';
import { Placer } from './placer';
import { pulseLevel, spo2Fall } from './surroundings';

const RING_S: i32 = 128;

function flagFor(validLeads: i32, lead: Lead): i32 {
  return (validLeads & lead) !== 0 ? 0 : MISSING;
}

/** Turns events into examples: the moments where a breathing event may have ended, and what was seen there. */
export class ExampleStage {
  readonly queue: ExampleQueue = new ExampleQueue();
  private readonly model: ModelFile;
  private readonly events: EventStage;
  private readonly placer: Placer = new Placer();
  private readonly matcher: Matcher = new Matcher();
  private readonly periodicity: Periodicity = new Periodicity();
  private readonly describer: Describer = new Describer(this.queue, this.matcher);
  /** The set of valid leads in each second, back to the start of the placer's window. */
  private readonly validLeads: Uint8Array = new Uint8Array(RING_S);
  private nextToMatch: i32 = 0;

  constructor(model: ModelFile, events: EventStage) {
    this.model = model;
    this.events = events;
  }

  /** When the breathing event ended, if this event came from one. */
  voteS(event: LeadEvent): i32 {
    return event.markerS - this.model.lagS(event.kind);
  }

  addEvent(event: LeadEvent): void {
    const voteS: i32 = this.voteS(event);
    if ((this.model.leads() & LEAD_OF[event.kind]) !== 0)
      this.placer.vote(voteS, this.model.voteWeight(event.kind), this.model.standsIn(event.kind));
    this.matcher.add(event, voteS);
  }

  step(timeS: i32, validLeads: i32): void {
    this.validLeads[timeS & (RING_S - 1)] = validLeads;
    const locationS: i32 = this.placer.step(this.model.windowS());
    if (locationS >= 0) this.place(locationS);
    if (this.nextToMatch === this.queue.next) return;
    // By now every example that could claim the same events has been placed.
    const frozenS: i32 = this.placer.cursorS - 2 * MATCH_LIMIT_S - this.model.windowS();
    if (this.queue.timeS(this.nextToMatch) <= frozenS) this.describer.describe(this.nextToMatch++);
  }

  private place(locationS: i32): void {
    const validLeads: i32 = this.validLeads[locationS & (RING_S - 1)];
    if ((validLeads & Lead.Spo2) === 0) return;
    const example: i32 = this.queue.add(locationS);
    this.queue.set(example, Attribute.AmplitudeFalls, flagFor(validLeads, Lead.Amplitude));
    this.queue.set(example, Attribute.PulseRises, flagFor(validLeads, Lead.Pulse));
    this.queue.set(example, Attribute.Desaturates, 0);
    this.queue.set(example, Attribute.Resaturates, 0);
    this.queue.set(example, Attribute.Moves, flagFor(validLeads, Lead.Movement));
    const level: i32 = pulseLevel(this.events.pulse, locationS, this.events.usualPulse.value());
    this.queue.set(example, Attribute.HasPulse, level === MISSING ? 0 : 1);
    this.queue.set(example, Attribute.PulseLevel, level);
    this.queue.set(example, Attribute.Spo2Fall, spo2Fall(this.events.smoothSpo2, locationS));
    const period: i32 = this.periodicity.measure(this.events.amplitude, locationS);
    if (period !== MISSING) this.queue.set(example, Attribute.IsPeriodic, period > 0 ? 1 : 0);
    if (period > 0) this.queue.set(example, Attribute.Period, period);
  }
}
