// SPDX-License-Identifier: GPL-2.0
/* The keys. Those of an interface go by its name, so they can be there before it is. */
#include <crypto/algapi.h>
#include <crypto/hash.h>

#include "auth/auth.h"
#include "core/memory.h"

#define KEYS_MAX 1024

static const struct algorithm {
	const char *hmac;
	const char *hash;	/* for a key that is longer than the digest */
} algorithms[] = {
	[ISIS_KEY_HMAC_MD5] = { "hmac(md5)" },
	[ISIS_KEY_HMAC_SHA_1] = { "hmac(sha1)", "sha1" },
	[ISIS_KEY_HMAC_SHA_224] = { "hmac(sha224)", "sha224" },
	[ISIS_KEY_HMAC_SHA_256] = { "hmac(sha256)", "sha256" },
	[ISIS_KEY_HMAC_SHA_384] = { "hmac(sha384)", "sha384" },
	[ISIS_KEY_HMAC_SHA_512] = { "hmac(sha512)", "sha512" },
};

/* RFC 5310 3.3: unlike in plain HMAC, a key is hashed as soon as it is longer than the digest. */
static int set_secret(struct crypto_shash *hmac, const char *hash_name, struct isis_cursor secret)
{
	unsigned int size = crypto_shash_digestsize(hmac);
	u8 digest[HASH_MAX_DIGESTSIZE];
	struct crypto_shash *hash;
	int err;

	if (!hash_name || secret.left <= size)
		return crypto_shash_setkey(hmac, secret.pos, secret.left);
	hash = crypto_alloc_shash(hash_name, 0, 0);
	if (IS_ERR(hash))
		return PTR_ERR(hash);
	err = crypto_shash_tfm_digest(hash, secret.pos, secret.left, digest) ?:
	      crypto_shash_setkey(hmac, digest, size);
	memzero_explicit(digest, sizeof(digest));
	crypto_free_shash(hash);
	return err;
}

static int take_secret(struct isis_key *key, struct isis_cursor secret,
		       struct netlink_ext_ack *extack)
{
	const struct algorithm *algorithm = &algorithms[key->algorithm];
	struct crypto_shash *hmac;
	int err;

	if (key->algorithm == ISIS_KEY_CLEARTEXT) {
		if (secret.left > sizeof(key->password))
			return isis_refuse(extack, -ERANGE,
					   "A cleartext secret has at most 64 bytes");
		key->password_len = secret.left;
		memcpy(key->password, secret.pos, secret.left);
		return 0;
	}

	hmac = crypto_alloc_shash(algorithm->hmac, 0, 0);
	if (IS_ERR(hmac))
		return isis_refuse(extack, PTR_ERR(hmac),
				   "The kernel does not have that algorithm");
	key->hmac = hmac;
	err = set_secret(hmac, algorithm->hash, secret);
	return err ? isis_refuse(extack, err, "The kernel's crypto API refuses the secret") : 0;
}

struct isis_key *isis_key_new(struct isis_key_scope scope, u16 id,
			      enum isis_key_algorithm algorithm, struct isis_cursor secret,
			      struct netlink_ext_ack *extack)
{
	struct isis_key *key = kzalloc(sizeof(*key), ISIS_GFP);
	int err;

	if (!key)
		return ERR_PTR(-ENOMEM);
	strscpy(key->interface, scope.interface ?: "", sizeof(key->interface));
	key->level = scope.level;
	key->id = id;
	key->algorithm = algorithm;
	err = take_secret(key, secret, extack);
	if (!err)
		return key;
	isis_key_free(key);
	return ERR_PTR(err);
}

/* Both wipe what they free. */
void isis_key_free(struct isis_key *key)
{
	if (key->hmac)
		crypto_free_shash(key->hmac);
	kfree_sensitive(key);
}

struct isis_key_scope isis_key_scope(const struct isis_key *key)
{
	return key->interface[0] ? isis_interface_scope(key->interface) :
				   isis_level_scope(key->level);
}

bool isis_key_serves(const struct isis_key *key, struct isis_key_scope scope)
{
	if (scope.interface)
		return !strcmp(key->interface, scope.interface);
	return !key->interface[0] && key->level == scope.level;
}

static struct isis_key *find_in(const struct list_head *list, struct isis_key_scope scope, u16 id)
{
	struct isis_key *key;

	list_for_each_entry(key, list, list)
		if (key->id == id && isis_key_serves(key, scope))
			return key;
	return NULL;
}

struct isis_key *isis_key_find(const struct isis_keys *keys, struct isis_key_scope scope,
			       u16 id)
{
	return find_in(&keys->list, scope, id);
}

const struct isis_key *isis_key_to_send(const struct isis_keys *keys,
					struct isis_key_scope scope)
{
	const struct isis_key *key;

	list_for_each_entry(key, &keys->list, list)
		if (key->send && isis_key_serves(key, scope))
			return key;
	return NULL;
}

bool isis_key_set_send(struct isis_keys *keys, struct isis_key *key, bool send)
{
	struct isis_key *other;

	if (key->send == send)
		return false;
	list_for_each_entry(other, &keys->list, list)
		if (isis_key_serves(other, isis_key_scope(key)))
			other->send = false;
	key->send = send;
	return true;
}

/* Whether the router has a key with the name, algorithm and secret of @key. 1, 0 or an error. */
int isis_key_matches(const struct isis_keys *keys, const struct isis_key *key)
{
	const struct isis_key *own = isis_key_find(keys, isis_key_scope(key), key->id);
	u8 digests[2][HASH_MAX_DIGESTSIZE] = {};
	int ret;

	if (!own || own->algorithm != key->algorithm)
		return 0;
	if (!key->hmac)
		return own->password_len == key->password_len &&
		       !crypto_memneq(own->password, key->password, sizeof(key->password));
	/* The secrets are not kept, but equal ones sign alike. */
	ret = crypto_shash_tfm_digest(own->hmac, "", 0, digests[0]) ?:
	      crypto_shash_tfm_digest(key->hmac, "", 0, digests[1]) ?:
	      !crypto_memneq(digests[0], digests[1], sizeof(digests[0]));
	memzero_explicit(digests, sizeof(digests));
	return ret;
}

/* Takes @key, unless it fails. Returns 1, 0 or an error. */
int isis_key_add(struct isis_keys *keys, struct isis_key *key, bool send, bool replace,
		 bool retain, struct netlink_ext_ack *extack)
{
	struct isis_key *old = isis_key_find(keys, isis_key_scope(key), key->id);
	bool changed;

	if (old && !replace)
		return isis_refuse(extack, -EEXIST, "There is a key with that id already");
	if (!old && keys->count == KEYS_MAX)
		return isis_refuse(extack, -ENOSPC, "A router can have at most 1024 keys");
	key->serial = ++keys->last_serial;
	list_add_tail(&key->list, &keys->list);
	keys->count++;
	changed = isis_key_set_send(keys, key, send);
	if (old) {
		changed |= isis_key_set_send(keys, old, false);
		isis_key_del(keys, old, retain);
	}
	return changed;
}

/* While its scope has other keys, the newest of them sends in its place. */
bool isis_key_del(struct isis_keys *keys, struct isis_key *key, bool retain)
{
	bool sent = key->send;
	struct isis_key *other;

	list_for_each_entry_reverse(other, &keys->list, list)
		if (key->send && other != key && isis_key_serves(other, isis_key_scope(key)))
			isis_key_set_send(keys, other, true);
	list_del(&key->list);
	keys->count--;
	if (retain)
		isis_key_retain(keys, key);
	else
		isis_key_free(key);
	return sent;
}

/* The caller owns it from then on. NULL if there is none. */
struct isis_key *isis_key_take_retained(struct isis_keys *keys, struct isis_key_scope scope,
					u16 id)
{
	struct isis_key *key = find_in(&keys->retained, scope, id);

	if (key) {
		list_del(&key->list);
		keys->retained_count--;
	}
	return key;
}

/* Takes @key. Of those with one name the first is kept, as that is what to go back to. */
void isis_key_retain(struct isis_keys *keys, struct isis_key *key)
{
	if (keys->retained_count == KEYS_MAX ||
	    find_in(&keys->retained, isis_key_scope(key), key->id)) {
		isis_key_free(key);
		return;
	}
	key->send = false;
	list_add_tail(&key->list, &keys->retained);
	keys->retained_count++;
}

static void free_all(struct list_head *list)
{
	struct isis_key *key, *next;

	list_for_each_entry_safe(key, next, list, list)
		isis_key_free(key);
	INIT_LIST_HEAD(list);
}

void isis_keys_forget_retained(struct isis_keys *keys)
{
	free_all(&keys->retained);
	keys->retained_count = 0;
}

enum isis_authentication isis_keys_policy(const struct isis_keys *keys,
					  struct isis_key_scope scope)
{
	enum isis_authentication policy = ISIS_AUTHENTICATION_OFF;
	const struct isis_key *key;

	list_for_each_entry(key, &keys->list, list) {
		if (!isis_key_serves(key, scope))
			continue;
		if (!key->check)
			return ISIS_AUTHENTICATION_OPTIONAL;
		policy = ISIS_AUTHENTICATION_REQUIRED;
	}
	return policy;
}

void isis_keys_init(struct isis_keys *keys)
{
	INIT_LIST_HEAD(&keys->list);
	INIT_LIST_HEAD(&keys->retained);
}

void isis_keys_free(struct isis_keys *keys)
{
	free_all(&keys->list);
	free_all(&keys->retained);
}
