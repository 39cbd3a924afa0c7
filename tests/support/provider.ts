import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';

const ACCOUNTS = {
  member: { email: 'member@elsewhere.test', email_verified: false, groups: ['analysts'] },
  verified: { email: 'verified@firm.test', email_verified: true, groups: [] },
  unverified: { email: 'unverified@firm.test', email_verified: false, groups: ['visitors'] },
};

/** A real OpenID provider on loopback that insists on PKCE. `account` is who it signs in, without asking. */
export async function startProvider(dashboardUrl: string) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const secret = 'planted-client-secret';
  const provider = new Provider(issuer, {
    clients: [
      { client_id: 'fanline', client_secret: secret, redirect_uris: [`${dashboardUrl}/auth/callback`] },
    ],
    pkce: { required: () => true },
    claims: { email: ['email', 'email_verified'], profile: ['groups'] },
    features: { devInteractions: { enabled: false } },
    cookies: { keys: ['for tests only'] },
    ttl: Object.fromEntries(
      ['AccessToken', 'Grant', 'IdToken', 'Interaction', 'Session'].map((kind) => [kind, 600]),
    ),
    findAccount: (_, sub) => ({ accountId: sub, claims: () => ({ sub, ...ACCOUNTS[sub] }) }),
  });
  const control = { account: 'member' as keyof typeof ACCOUNTS };
  const handle = provider.callback();
  server.on('request', async (request, response) => {
    if (!request.url.startsWith('/interaction/')) return handle(request, response);
    const grant = new provider.Grant({ accountId: control.account, clientId: 'fanline' });
    grant.addOIDCScope('openid email profile');
    await provider.interactionFinished(request, response, {
      login: { accountId: control.account },
      consent: { grantId: await grant.save() },
    });
  });
  return {
    control,
    settings: {
      OIDC_ISSUER: issuer,
      OIDC_CLIENT_ID: 'fanline',
      OIDC_CLIENT_SECRET: secret,
      OIDC_ALLOWED_GROUPS: 'analysts',
      OIDC_ALLOWED_DOMAINS: 'firm.test',
      FANLINE_URL: dashboardUrl,
      FANLINE_SESSION_SECRET: 'planted-session-secret-of-32-or-more-characters',
    },
    async stop() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
}
