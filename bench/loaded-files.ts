// Prints every file that importing the language loads. The debugger sees them all, whatever their module system.
import { Session } from 'node:inspector';

const session = new Session();
session.connect();
const files: string[] = [];
session.post('Debugger.enable');
session.on('Debugger.scriptParsed', ({ params }) => files.push(params.url));
await import('gatewright');
console.log(JSON.stringify(files.filter((url) => url.startsWith('file:'))));
