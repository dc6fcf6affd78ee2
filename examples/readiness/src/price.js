export const price = (packets, cents) => Math.round(packets * cents * (packets >= 10 ? 0.9 : 1));
