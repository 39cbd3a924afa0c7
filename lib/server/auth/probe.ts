import * as client from 'openid-client';
import type { OidcSettings } from '../settings';
import { describeFailure, discover, providerError, redirectUri } from './client';

const CLIENT_ERRORS = ['invalid_client', 'unauthorized_client'];
const SIGN_IN_WAIT_MS = 10_000;
/** As Keycloak, Okta and Auth0 word their error pages. */
const REDIRECT_REFUSED = /redirect_uri|callback url mismatch/i;
const REQUEST_ERRORS = ['invalid_scope', 'unauthorized_client', 'unsupported_response_type'];

/** Why the token endpoint turns the client away, or null. No user is at hand, so the grant itself may well fail. */
async function clientRefusal(oidc: OidcSettings): Promise<string | null> {
  const provider = await discover(oidc).catch((cause: unknown) => {
    throw new Error(`The provider at OIDC_ISSUER could not be reached: ${describeFailure(cause)}`);
  });
  try {
    // Entra ID rejects a made-up code before it looks at the secret.
    if (oidc.provider === 'entra' && oidc.clientSecret)
      await client.clientCredentialsGrant(provider, { scope: `${oidc.clientId}/.default` });
    else
      await client.genericGrantRequest(provider, 'authorization_code', {
        code: 'fanline-doctor',
        code_verifier: client.randomPKCECodeVerifier(),
        redirect_uri: redirectUri(oidc),
      });
    return null;
  } catch (error) {
    const answer = providerError(error);
    if (!answer) throw new Error("The provider's token endpoint failed.", { cause: error });
    return answer.status === 401 || CLIENT_ERRORS.includes(answer.error ?? '')
      ? describeFailure(error)
      : null;
  }
}

/** Starts a sign-in that may ask nothing, and follows no redirect. Returns whether the provider would send the user back. */
async function trySignIn(oidc: OidcSettings): Promise<boolean> {
  const address = client.buildAuthorizationUrl(await discover(oidc), {
    redirect_uri: redirectUri(oidc),
    scope: oidc.scopes,
    prompt: 'none',
    state: client.randomState(),
    code_challenge: await client.calculatePKCECodeChallenge(client.randomPKCECodeVerifier()),
    code_challenge_method: 'S256',
  });
  // Only browsers need to reach this endpoint, so silence proves nothing.
  const response = await fetch(address, {
    redirect: 'manual',
    signal: AbortSignal.timeout(SIGN_IN_WAIT_MS),
  }).catch(() => null);
  if (!response) return false;
  const page = await response.text().catch(() => '');
  if (
    [400, 403].includes(response.status) &&
    REDIRECT_REFUSED.test(page.replace(/redirect_uri(=|%3D)/gi, ''))
  )
    throw new Error(
      `The provider refuses the redirect ${redirectUri(oidc)}. Register it there, or correct FANLINE_URL.`,
    );
  const location = response.headers.get('location');
  if (!location?.startsWith(redirectUri(oidc))) return false;
  const { error, error_description } = Object.fromEntries(new URL(location).searchParams);
  if (REQUEST_ERRORS.includes(error))
    throw new Error(
      `The provider refuses to start a sign-in (${describeFailure(null, { error, error_description })}). Check OIDC_SCOPES, and that the client may use the code flow.`,
    );
  return true;
}

/** For `fanline doctor`. */
export async function probeProvider(oidc: OidcSettings): Promise<string> {
  if (oidc.provider === 'google' && oidc.domains.length === 0 && oidc.groupsClaims.join() === 'groups')
    throw new Error('Google sends no groups, so nobody could sign in. Set OIDC_ALLOWED_DOMAINS.');
  const refusal = await clientRefusal(oidc);
  if (refusal !== null)
    throw new Error(
      `The provider refuses the client (${refusal}). Check OIDC_CLIENT_ID, OIDC_CLIENT_SECRET and OIDC_CLIENT_AUTH_METHOD.`,
    );
  // Acceptance means something only if a wrong secret is answered otherwise.
  const verdict = !oidc.clientSecret
    ? 'The provider answers to a client without a secret.'
    : (await clientRefusal({ ...oidc, clientSecret: client.randomState() })) === null
      ? 'The provider answers, but gives a wrong secret the same answer, so only signing in can prove yours.'
      : 'The provider accepts the client and its secret.';
  return `${verdict} It ${(await trySignIn(oidc)) ? 'allows' : 'must allow'} the redirect ${redirectUri(oidc)}.`;
}
