import type { OidcSettings } from '../settings';
import { servesManyTenants } from './providers';

export type Claims = Record<string, unknown>;

/** What the provider vouches for. */
export interface Identity {
  /** For the header and the log. It decides nothing. */
  name: string;
  /** In lower case. Absent unless the provider shows that it is the user's. */
  address?: string;
  whyNoAddress?: string;
  /** Absent where the provider sent no such claim. */
  groups?: string[];
  /** Entra ID leaves the groups out past 200. */
  groupsLeftOut: boolean;
}

type Address = Pick<Identity, 'address' | 'whyNoAddress'>;

const LONGEST_NAME = 200;
const MICROSOFT_PERSONAL_ACCOUNTS = /9188040d-6c67-4c5b-b112-36a304b66dad|live\.com/i;
const OBJECT_ID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

const isTrue = (claim: unknown): boolean => claim === true || claim === 'true';
const addressIn = (claim: unknown): string | undefined =>
  typeof claim === 'string' && /^[^@]+@[^@]+$/.test(claim) ? claim.toLowerCase() : undefined;

export const domainOf = (address: string): string => address.split('@')[1];

/** Names keep their case, which object ids do not have. */
export const groupKey = (group: string): string => (OBJECT_ID.test(group) ? group.toLowerCase() : group);

function verifiedAddress(claims: Claims): Address {
  const address = addressIn(claims.email);
  if (!address) return { whyNoAddress: 'the provider sent no email' };
  return isTrue(claims.email_verified) ? { address } : { whyNoAddress: 'email_verified is not true' };
}

/** Google also verifies a personal account made with a work address, and that outlasts the job. */
function googleAddress(claims: Claims, { domains }: OidcSettings): Address {
  const verified = verifiedAddress(claims);
  if (!verified.address || domainOf(verified.address) === 'gmail.com') return verified;
  if (typeof claims.hd !== 'string')
    return { whyNoAddress: 'it is a personal Google account, with no hd claim' };
  return domains.includes(claims.hd.toLowerCase())
    ? verified
    : { whyNoAddress: `the account is managed by ${claims.hd}, which is not in OIDC_ALLOWED_DOMAINS` };
}

/** Entra ID's email may be any text, but a member's sign-in name is in a domain that the tenant has proved. */
function entraAddress(claims: Claims, { issuer }: OidcSettings): Address {
  if (MICROSOFT_PERSONAL_ACCOUNTS.test(`${claims.tid} ${claims.idp}`))
    return { whyNoAddress: 'it is a personal Microsoft account' };
  const isGuest = Number(claims.acct) === 1 || (claims.idp ?? claims.iss) !== claims.iss;
  const isMember = typeof claims.tid === 'string' && !isGuest && !servesManyTenants(issuer);
  const address =
    (isTrue(claims.xms_edov) ? addressIn(claims.email) : undefined) ??
    (isMember ? addressIn(claims.upn ?? claims.preferred_username) : undefined);
  return address
    ? { address }
    : {
        whyNoAddress: "xms_edov is not true, and no sign-in name shows a member of OIDC_ISSUER's own tenant",
      };
}

/** A name may hold dots, as Auth0's do, or be a path, as Keycloak's realm_access.roles is. */
function claimAt(claims: Claims, name: string): unknown {
  return claims[name] ?? name.split('.').reduce<unknown>((within, key) => (within as Claims)?.[key], claims);
}

/** Under a shared issuer, any tenant's admin can give a role or name a group, but cannot choose a group's id. */
export const countsOnlyIds = ({ provider, issuer }: OidcSettings): boolean =>
  provider === 'entra' && servesManyTenants(issuer);

export function identityOf(claims: Claims, oidc: OidcSettings): Identity {
  const addressOf =
    oidc.provider === 'google' ? googleAddress : oidc.provider === 'entra' ? entraAddress : verifiedAddress;
  const sent = oidc.groupsClaims.flatMap((name) => [claimAt(claims, name) ?? []].flat());
  const names = sent.filter((group) => typeof group === 'string').map(groupKey);
  const groups = [...new Set(countsOnlyIds(oidc) ? names.filter((name) => OBJECT_ID.test(name)) : names)];
  return {
    name: String(claims.email ?? claims.preferred_username ?? claims.name ?? claims.sub)
      .replace(/[\p{Cc}\p{Cs}]/gu, '')
      .slice(0, LONGEST_NAME),
    ...addressOf(claims, oidc),
    groups: groups.length > 0 ? groups : undefined,
    groupsLeftOut: isTrue(claims.hasgroups) || claimAt(claims, '_claim_names.groups') !== undefined,
  };
}

/** Each set of claims is judged alone, so that one's email is never verified by the other's word. */
export function mergeIdentities(token: Identity, userInfo: Identity): Identity {
  const groups = [...new Set([...(token.groups ?? []), ...(userInfo.groups ?? [])])];
  return {
    ...(token.address && !userInfo.address ? token : userInfo),
    groups: groups.length > 0 ? groups : undefined,
    groupsLeftOut: token.groupsLeftOut || userInfo.groupsLeftOut,
  };
}
