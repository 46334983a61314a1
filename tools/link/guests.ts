// What the host has a recorder do between nights. Every member of `nightpulse` named here belongs to the protocol.
import { ACCEL_AT, SAMPLE_BYTES } from '../../firmware/core/acquire/drain';
import { PAGE_BYTES } from '../../firmware/core/capture/page';
import { Source } from '../../firmware/core/input/channels';
import { EndReason, Flag, Operation as Op, Sensor, StatusField } from '../../firmware/core/operations';
import { defaultSettings } from '../../firmware/recorder/settings';
import { SmallFile } from '../../firmware/recorder/storage/small-files';
import { Guest } from './guest';
import type { Link } from './link';

/** What `health` gives as the room on a capture flash that a later firmware laid out. */
export const LATER_CAPTURE_FLASH = -2;

const PARTS = 'var p=nightpulse.parts;';

const COMMANDS = {
  /** Sets the clock to `a` × 65,536 + `b` seconds. Espruino times its samples by it, so the sensors stop first. */
  setClock: `${PARTS}nightpulse.rest();t=a*65536+b;
    if(process.env)setTime(t);else require("rtc").setTime(t*1000);return p.board.clockS()`,

  /** Up to `b` bytes of small file `a`, from `t`; "-" if there is no such file. */
  readFile: `${PARTS}var f=p.store.files.read(a);t=+t;if(!f)return"-";if(t>=f.length)return"";
    var o=new Uint8Array(Math.min(b,f.length-t));o.set(f.subarray(t,t+o.length));return p.board.base64(o)`,

  /** Puts base 64 at offset `a` of a file of `b` bytes, in memory. */
  stage: 'if(!a)g.file=new Uint8Array(b);t=atob(t);g.file.set(t.charCodeAt?E.toUint8Array(t):t,a)',

  /** Makes that small file `a`, or removes the file if `b` is 0. `prepare` mends a store that a compaction has moved. */
  writeFile: `${PARTS}var f=b?g.file:null,e;nightpulse.rest();
    if(f&&a==${SmallFile.Tree}){e=p.newEngine();e.model.set(f);if(e.operate(${Op.LoadModel},b,0))return"refused"}
    return p.store.files.write(a,f)||p.store.prepare(p.keepAlive)>0&&p.store.files.write(a,f)`,

  /** Destroys night `a` and its captures. */
  erase: `${PARTS}var c=p.capture,d=true;
    p.store.list().forEach(function(n){if(n.number==a&&!p.store.erase(n,p.keepAlive))d=false});
    if(d&&c.open())c.list().forEach(function(n){if(n.night==a)c.release(n.id)});nightpulse.rest();return d`,

  /** `selfTest` of firmware/selftest.ts, for `a` seconds, with the watchdog fed. */
  selfTest: `${PARTS}nightpulse.rest();var e=p.newEngine(),o=e.operate,d=o(${Op.LoadModel},p.build.copyTree(e.model),0);
    function fold(y,n){d=(d<<5|d>>>27)^(y[n-4]|y[n-3]<<8|y[n-2]<<16|y[n-1]<<24)}
    function block(){var n=o(${Op.TakeBlock},0,0);if(n>0)fold(e.block,n)}
    function serve(f){for(var i=0;p.board.feedWatchdog(),f>0&&i<2000;i++){
      if(f&${Flag.PageReady})fold(e.page,${PAGE_BYTES});if(f&${Flag.BlockReady})block();
      f=f&${Flag.CallAgain}?o(${Op.Continue},0,0):0}}
    e.input.set([${defaultSettings().curve}]);o(${Op.Start},${Source.Light | Source.Accel},0);o(${Op.Record},1,0);
    for(b=1;b<=4*a;b++)serve(o(${Op.Drain},b*250,o(${Op.TestBurst},b,0)));
    serve(o(${Op.TakePage},0,0));serve(o(${Op.End},${EndReason.Button},0));block();return d|0`,

  /** The clock, the battery and its limit, room for nights, room for captures or -1, and the last error. */
  health: `${PARTS}return JSON.stringify([p.board.clockS(),p.board.batteryMv(),p.board.startMv,p.store.room(),
    p.capture.open()?p.capture.freeBytes():p.capture.isLater?${LATER_CAPTURE_FLASH}:-1,nightpulse.error])`,

  /** Starts the sensors, and says whether each gives its identity. */
  sensors: `nightpulse.rest();var s=nightpulse.listen().sensors;
    return JSON.stringify([s.identify(${Sensor.Light}),s.identify(${Sensor.Accelerometer})])`,

  /** Keeps the sensors running. Every StatusField, and then the bytes of one sample of the accelerometer. */
  reading: `var e=nightpulse.listen().engine,o=[];
    for(a=0;a<=${StatusField.AccelLost};a++)o.push(e.operate(${Op.Status},a,0));
    for(a=0;a<${SAMPLE_BYTES};a++)o.push(e.burst[${ACCEL_AT}+a]);return JSON.stringify(o)`,

  rest: 'nightpulse.rest()',
};

export type CommandName = keyof typeof COMMANDS;

/** Sends the recorder just these commands. */
export async function guestWith<Name extends CommandName>(
  link: Link,
  ...names: Name[]
): Promise<Guest<Name>> {
  link.requireRecorder();
  return Guest.of(
    link,
    Object.fromEntries(names.map((name) => [name, COMMANDS[name]])) as Record<Name, string>,
  );
}
