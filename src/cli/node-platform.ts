// What a render needs in Node. The player finds this by the name that package.json gives it.
export { nodeHost as host } from '../../audio/hosts/node.ts';
export { decodeInNode as decoder } from './decode-audio.ts';
