import type { OidcSettings } from '../settings';
import { countsOnlyIds, domainOf, groupKey, type Identity } from './identity';

const GROUPS_LOGGED = 10;

/** How a provider may send a listed group: `analysts` is also Keycloak's `/analysts`, but never `/guests/analysts`. */
export const spellingsOf = (listed: string): string[] =>
  listed.startsWith('/') ? [listed] : [groupKey(listed), `/${listed}`];

function whyNotByGroup({ groups, groupsLeftOut }: Identity, oidc: OidcSettings): string | null {
  if (oidc.groups.flatMap(spellingsOf).some((group) => groups?.includes(group))) return null;
  if (groupsLeftOut)
    return 'the user has too many groups for the provider to send, so use app roles, or send only the groups assigned to the application';
  if (!groups && countsOnlyIds(oidc))
    return "the provider sent no group's object id, and with a shared OIDC_ISSUER roles and names do not count";
  if (!groups) return `the provider sent nothing in the claim ${oidc.groupsClaims.join(' or ')}`;
  const more = groups.length > GROUPS_LOGGED ? ` and ${groups.length - GROUPS_LOGGED} more` : '';
  return `OIDC_ALLOWED_GROUPS has none of ${groups.slice(0, GROUPS_LOGGED).join(', ')}${more}`;
}

function whyNotByDomain({ address, whyNoAddress }: Identity, { domains }: OidcSettings): string | null {
  if (!address) return `the address does not count, as ${whyNoAddress}`;
  return domains.includes(domainOf(address)) ? null : `OIDC_ALLOWED_DOMAINS lacks ${domainOf(address)}`;
}

/** Null for someone who is allowed in. The reason is for the log, never for the browser. */
export function whyRefused(identity: Identity, oidc: OidcSettings): string | null {
  const reasons = [
    ...(oidc.groups.length > 0 ? [whyNotByGroup(identity, oidc)] : []),
    ...(oidc.domains.length > 0 ? [whyNotByDomain(identity, oidc)] : []),
  ];
  return reasons.includes(null) ? null : reasons.join('; ');
}
