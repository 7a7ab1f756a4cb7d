/* SPDX-License-Identifier: GPL-2.0 */
/* Authentication: keys, and signing and checking PDUs (RFC 5304, 5310 and 6233). */
#ifndef ISIS_AUTH_AUTH_H
#define ISIS_AUTH_AUTH_H

#include "core/config.h"

/* A TLV 10 with the longest digest. One with the longest password is shorter. */
#define ISIS_AUTH_SIZE_MAX (ISIS_TLV_HEADER_LEN + 3 + 64)

/* The hellos of one interface, or the LSPs and SNPs of one level. */
struct isis_key_scope {
	const char *interface;		/* NULL for a level */
	enum isis_level level;
};

struct isis_key {
	struct list_head list;
	u32 serial;			/* grows along the list */
	char interface[IFNAMSIZ];	/* empty for a level */
	enum isis_level level;
	u16 id;
	enum isis_key_algorithm algorithm;
	bool send;			/* at most one in a scope */
	bool check;			/* if not, its scope takes unsigned PDUs too */
	u64 accepted;			/* PDUs */
	ktime_t accepted_at;
	char origin[ISIS_KEY_ORIGIN_MAX_LEN + 1];
	struct crypto_shash *hmac;
	u8 password_len;
	u8 password[ISIS_PASSWORD_MAX_LEN];
};

struct isis_keys {
	struct list_head list;
	u32 count;
	u32 last_serial;
	/* Out of use, but kept so that a change can be undone: a secret cannot be read back. */
	struct list_head retained;
	u32 retained_count;
};

static inline struct isis_key_scope isis_level_scope(enum isis_level level)
{
	return (struct isis_key_scope){ .level = level };
}

static inline struct isis_key_scope isis_interface_scope(const char *name)
{
	return (struct isis_key_scope){ .interface = name };
}

/* key.c. The first may load a module, so it is called with no lock of the router. */
struct isis_key *isis_key_new(struct isis_key_scope scope, u16 id,
			      enum isis_key_algorithm algorithm, struct isis_cursor secret,
			      struct netlink_ext_ack *extack);
void isis_key_free(struct isis_key *key);

/* These three say whether the key that its scope sends with has changed. */
int isis_key_add(struct isis_keys *keys, struct isis_key *key, bool send, bool replace,
		 bool retain, struct netlink_ext_ack *extack);
bool isis_key_set_send(struct isis_keys *keys, struct isis_key *key, bool send);
bool isis_key_del(struct isis_keys *keys, struct isis_key *key, bool retain);

struct isis_key *isis_key_take_retained(struct isis_keys *keys, struct isis_key_scope scope,
					u16 id);
void isis_key_retain(struct isis_keys *keys, struct isis_key *key);
void isis_keys_forget_retained(struct isis_keys *keys);
enum isis_authentication isis_keys_policy(const struct isis_keys *keys,
					  struct isis_key_scope scope);

void isis_keys_init(struct isis_keys *keys);
void isis_keys_free(struct isis_keys *keys);
struct isis_key *isis_key_find(const struct isis_keys *keys, struct isis_key_scope scope,
			       u16 id);
const struct isis_key *isis_key_to_send(const struct isis_keys *keys,
					struct isis_key_scope scope);
int isis_key_matches(const struct isis_keys *keys, const struct isis_key *key);
struct isis_key_scope isis_key_scope(const struct isis_key *key);
bool isis_key_serves(const struct isis_key *key, struct isis_key_scope scope);

/* sign.c. With a NULL @key these are isis_pdu_begin() and isis_pdu_end(). */
size_t isis_auth_size(const struct isis_key *key);
void isis_auth_begin(const struct isis_key *key, struct isis_writer *w, const struct isis_pdu *pdu);
bool isis_auth_end(const struct isis_key *key, struct isis_writer *w, struct isis_pdu *pdu);
enum isis_drop isis_auth_check(const struct isis_keys *keys, struct isis_key_scope scope,
			       const struct isis_pdu *pdu, ktime_t now);
void isis_auth_describe(const struct isis_pdu *pdu, u8 *type, u16 *key_id);
bool isis_auth_has_password(struct isis_cursor tlvs);
bool isis_auth_blank(struct isis_writer *lsp, bool trusted);

#endif
