// The globals of an audio worklet, which TypeScript's DOM types leave out.
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: unknown): void;
