import type { Limits } from '../model/limits.js';
import { VerifyRequest } from '../model/schema/requests.js';
import type { Verification } from '../model/schema/solution.js';
import { readRequest } from '../model/validate.js';
import { verifyEntries } from '../verify/verify.js';

export function verifyRequest(body: unknown, limits?: Limits): Verification {
  const { request, instance, warnings } = readRequest(VerifyRequest, body, limits);
  return { ...verifyEntries(instance, request.schedule), warnings };
}
