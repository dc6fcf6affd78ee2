const ATTEMPTS = 3;

export async function charge(gateway, orderId, cents) {
  for (let attempt = 1; ; attempt++) {
    try {
      return await gateway.charge({ cents, idempotencyKey: orderId });
    } catch (error) {
      if (attempt === ATTEMPTS) throw error;
    }
  }
}
