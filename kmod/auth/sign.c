// SPDX-License-Identifier: GPL-2.0
/* TLV 10: writing it, checking it, and keeping it out of dumps. */
#include <crypto/algapi.h>
#include <crypto/hash.h>

#include "auth/auth.h"

#define APAD			0x878fe1f3
#define KEY_ID_LEN		2

static enum isis_auth_type auth_type(const struct isis_key *key)
{
	if (!key->hmac)
		return ISIS_AUTH_CLEARTEXT;
	return key->algorithm == ISIS_KEY_HMAC_MD5 ? ISIS_AUTH_HMAC_MD5 : ISIS_AUTH_GENERIC;
}

static size_t proof_len(const struct isis_key *key)
{
	return key->hmac ? crypto_shash_digestsize(key->hmac) : key->password_len;
}

size_t isis_auth_size(const struct isis_key *key)
{
	if (!key)
		return 0;
	return ISIS_TLV_HEADER_LEN + 1 + (auth_type(key) == ISIS_AUTH_GENERIC ? KEY_ID_LEN : 0) +
	       proof_len(key);
}

static int hash_part(struct shash_desc *desc, struct isis_cursor *data, size_t len)
{
	struct isis_cursor part;

	return isis_cursor_take(data, len, &part) ? crypto_shash_update(desc, part.pos, len) :
						    -EINVAL;
}

/* Hashes @standin in the place of the next @len bytes. */
static int hash_instead(struct shash_desc *desc, struct isis_cursor *data, const void *standin,
			size_t len)
{
	return isis_cursor_skip(data, len) ? crypto_shash_update(desc, standin, len) : -EINVAL;
}

/* An LSP's lifetime and checksum count as zeros, and the digest at @offset as zeros or Apad. */
static int digest_pdu(const struct isis_key *key, const struct isis_pdu *pdu, size_t offset,
		      u8 *digest)
{
	__be32 standin[HASH_MAX_DIGESTSIZE / sizeof(__be32)] = {};
	struct isis_cursor data = pdu->whole;
	SHASH_DESC_ON_STACK(desc, key->hmac);
	int err, i;

	desc->tfm = key->hmac;
	err = crypto_shash_init(desc);
	if (!err && pdu->kind == ISIS_PDU_LSP)
		err = hash_part(desc, &data, ISIS_LSP_LIFETIME_OFFSET) ?:
		      hash_instead(desc, &data, standin, sizeof(u16)) ?:
		      hash_part(desc, &data, ISIS_LSP_ID_LEN + sizeof(u32)) ?:
		      hash_instead(desc, &data, standin, sizeof(u16));

	for (i = 0; auth_type(key) == ISIS_AUTH_GENERIC && i < ARRAY_SIZE(standin); i++)
		standin[i] = htonl(APAD);
	if (!err)
		err = hash_part(desc, &data, offset - (pdu->whole.left - data.left)) ?:
		      hash_instead(desc, &data, standin, proof_len(key)) ?:
		      crypto_shash_finup(desc, data.pos, data.left, digest);
	shash_desc_zero(desc);
	return err;
}

/* TLV 10 is the PDU's first. */
void isis_auth_begin(const struct isis_key *key, struct isis_writer *w, const struct isis_pdu *pdu)
{
	size_t mark;

	isis_pdu_begin(w, pdu);
	if (!key)
		return;
	mark = isis_tlv_begin(w, ISIS_TLV_AUTHENTICATION);
	isis_put_u8(w, auth_type(key));
	if (auth_type(key) == ISIS_AUTH_GENERIC)
		isis_put_u16(w, key->id);
	if (key->hmac)
		isis_put_zeros(w, proof_len(key));
	else
		isis_put_bytes(w, key->password, key->password_len);
	isis_counted_end(w, mark);
}

/* False if the PDU must not be sent. */
bool isis_auth_end(const struct isis_key *key, struct isis_writer *w, struct isis_pdu *pdu)
{
	u8 digest[HASH_MAX_DIGESTSIZE];
	struct isis_writer field;
	size_t offset;

	isis_pdu_end(w, pdu);
	if (!key || !key->hmac || w->overflow)
		return !w->overflow;

	offset = isis_pdu_header_len(pdu->kind) + isis_auth_size(key) - proof_len(key);
	w->overflow = digest_pdu(key, pdu, offset, digest);
	if (w->overflow)
		return false;
	field = isis_writer_of(w->data, w->len);
	isis_writer_claim(&field, offset);
	isis_put_bytes(&field, digest, proof_len(key));
	/* An LSP's checksum covers the digest. */
	isis_pdu_end(w, pdu);
	return true;
}

static bool key_accepts(const struct isis_key *key, const struct isis_pdu *pdu,
			struct isis_cursor value)
{
	u8 type, digest[HASH_MAX_DIGESTSIZE];
	u16 id;

	if (!isis_cursor_u8(&value, &type) || type != auth_type(key))
		return false;
	if (type == ISIS_AUTH_GENERIC && (!isis_cursor_u16(&value, &id) || id != key->id))
		return false;
	if (value.left != proof_len(key))
		return false;
	if (!key->hmac)
		return !crypto_memneq(value.pos, key->password, value.left);
	return !digest_pdu(key, pdu, value.pos - pdu->whole.pos, digest) &&
	       !crypto_memneq(value.pos, digest, value.left);
}

static bool belongs_in_purge(u8 type)
{
	return type == ISIS_TLV_AUTHENTICATION || type == ISIS_TLV_PURGE_ORIGINATOR ||
	       type == ISIS_TLV_HOSTNAME || type == ISIS_TLV_INSTANCE_ID ||
	       type == ISIS_TLV_FINGERPRINT;
}

/* The ranges where the registry's other code points lie. */
static bool is_registered(u8 type)
{
	return type <= ISIS_TLV_SRV6_LOCATOR ||
	       (type >= ISIS_TLV_IP_INTERNAL && type <= ISIS_TLV_MT_BINDING) ||
	       (type >= ISIS_TLV_MT_IS_REACH && type <= ISIS_TLV_CAPABILITY);
}

/*
 * RFC 6233 3. No digest covers the lifetime, so only its content can tell a real
 * purge from a live LSP whose lifetime someone has set to 0, or the reverse.
 */
static bool lifetime_is_credible(const struct isis_pdu *pdu)
{
	struct isis_cursor tlvs = pdu->tlvs, value;
	bool has_originator = isis_tlv_find(&tlvs, ISIS_TLV_PURGE_ORIGINATOR, &value);
	struct isis_tlv tlv;

	if (pdu->lsp.entry.lifetime)
		return !has_originator;
	tlvs = pdu->tlvs;
	while (isis_tlv_next(&tlvs, &tlv))
		if (!belongs_in_purge(tlv.type) && (!has_originator || is_registered(tlv.type)))
			return false;
	return !tlvs.left;
}

/* A scope with no key takes any PDU. Otherwise a signature must fit one of its keys. */
enum isis_drop isis_auth_check(const struct isis_keys *keys, struct isis_key_scope scope,
			       const struct isis_pdu *pdu, ktime_t now)
{
	struct isis_cursor tlvs = pdu->tlvs, value;
	enum isis_drop drop = ISIS_DROP_NONE;
	bool is_signed = false;
	struct isis_key *key;

	list_for_each_entry(key, &keys->list, list) {
		if (!isis_key_serves(key, scope))
			continue;
		if (!drop)
			is_signed = isis_tlv_find(&tlvs, ISIS_TLV_AUTHENTICATION, &value);
		if (!is_signed && !key->check)
			return ISIS_DROP_NONE;
		drop = is_signed ? ISIS_DROP_AUTH_FAILED : ISIS_DROP_AUTH_MISSING;
		if (!is_signed || !key_accepts(key, pdu, value))
			continue;
		if (pdu->kind == ISIS_PDU_LSP && !lifetime_is_credible(pdu))
			return drop;
		key->accepted++;
		key->accepted_at = now;
		return ISIS_DROP_NONE;
	}
	return drop;
}

/* What TLV 10 says in the clear. What it does not say is left as it is. */
void isis_auth_describe(const struct isis_pdu *pdu, u8 *type, u16 *key_id)
{
	struct isis_cursor tlvs = pdu->tlvs, value;

	if (isis_tlv_find(&tlvs, ISIS_TLV_AUTHENTICATION, &value) &&
	    isis_cursor_u8(&value, type) && *type == ISIS_AUTH_GENERIC)
		isis_cursor_u16(&value, key_id);
}

bool isis_auth_has_password(struct isis_cursor tlvs)
{
	struct isis_cursor value;
	u8 type;

	while (isis_tlv_find(&tlvs, ISIS_TLV_AUTHENTICATION, &value))
		if (isis_cursor_u8(&value, &type) && type == ISIS_AUTH_CLEARTEXT)
			return true;
	return false;
}

/*
 * Zeros the passwords in a copy of an LSP, and the digests, which help to guess.
 * So does a checksum over a password, which only a @trusted reader gets. True if any.
 */
bool isis_auth_blank(struct isis_writer *lsp, bool trusted)
{
	struct isis_cursor tlvs = isis_cursor_of(lsp->data, lsp->len), value;
	bool blanked = false;
	u8 type;

	isis_cursor_skip(&tlvs, ISIS_LSP_HEADER_LEN);
	while (isis_tlv_find(&tlvs, ISIS_TLV_AUTHENTICATION, &value)) {
		if (!isis_cursor_u8(&value, &type))
			continue;
		if (type == ISIS_AUTH_GENERIC)
			isis_cursor_skip(&value, KEY_ID_LEN);
		memset(lsp->data + (value.pos - lsp->data), 0, value.left);
		if (type == ISIS_AUTH_CLEARTEXT && !trusted)
			memset(lsp->data + ISIS_LSP_CHECKSUM_OFFSET, 0, sizeof(u16));
		blanked = true;
	}
	return blanked;
}
