// SPDX-License-Identifier: GPL-2.0
/* The sessions of all routers, for a packet to find its own. Lookups need RCU. */
#include <linux/hashtable.h>
#include <linux/jhash.h>
#include <net/netns/hash.h>

#include "bfd/internal.h"

#define HASH_BITS_OF_TABLES 10

static DEFINE_SPINLOCK(table_lock);
static DEFINE_HASHTABLE(by_discriminator, HASH_BITS_OF_TABLES);
static DEFINE_HASHTABLE(by_peer, HASH_BITS_OF_TABLES);

/* A NULL @address stands for any. */
static u32 peer_hash(const struct net *net, int ifindex, enum isis_family family, const u8 *address)
{
	u32 hash = jhash_2words(ifindex, family, net_hash_mix(net));

	return address ? jhash(address, isis_family_bytes(family), hash) : hash;
}

static u32 path_hash(const struct net *net, const struct isis_bfd_path *path)
{
	return peer_hash(net, path->ifindex, path->family, path->any_source ? NULL : path->peer);
}

struct isis_bfd_session *isis_bfd_by_discriminator(u32 discriminator)
{
	struct isis_bfd_session *session;

	hash_for_each_possible_rcu(by_discriminator, session, by_discriminator, discriminator)
		if (session->discriminator == discriminator)
			return session;
	return NULL;
}

/* RFC 5880 6.8.1: it gets a random discriminator if this one is 0, or is in use on the machine. */
void isis_bfd_table_add(struct isis_bfd_session *session, u32 discriminator)
{
	rcu_read_lock();
	spin_lock(&table_lock);
	while (!discriminator || isis_bfd_by_discriminator(discriminator))
		discriminator = get_random_u32();
	session->discriminator = discriminator;
	hash_add_rcu(by_discriminator, &session->by_discriminator, session->discriminator);
	hash_add_rcu(by_peer, &session->by_peer, path_hash(session->net, &session->path));
	spin_unlock(&table_lock);
	rcu_read_unlock();
}

void isis_bfd_table_del(struct isis_bfd_session *session)
{
	spin_lock(&table_lock);
	hash_del_rcu(&session->by_discriminator);
	hash_del_rcu(&session->by_peer);
	spin_unlock(&table_lock);
}

/* Under the router's lock, which keeps the result. */
struct isis_bfd_session *isis_bfd_by_path(const struct isis_bfd *bfd,
					  const struct isis_bfd_path *path)
{
	struct isis_bfd_session *session;

	rcu_read_lock();
	hash_for_each_possible_rcu(by_peer, session, by_peer, path_hash(bfd->core->net, path))
		if (session->bfd == bfd && !memcmp(&session->path, path, sizeof(*path)))
			break;
	rcu_read_unlock();
	return session;
}

/* After a change of address there may be two, and the one that is in use comes first. */
static struct isis_bfd_session *find_sender(const struct net *net, int ifindex,
					    enum isis_family family, const u8 *source)
{
	struct isis_bfd_session *session, *unused = NULL;

	hash_for_each_possible_rcu(by_peer, session, by_peer,
				   peer_hash(net, ifindex, family, source)) {
		const struct isis_bfd_path *path = &session->path;

		if (session->net != net || path->ifindex != ifindex || path->family != family ||
		    (source ? memcmp(path->peer, source, isis_family_bytes(family)) :
			      !path->any_source))
			continue;
		if (READ_ONCE(session->users))
			return session;
		unused = session;
	}
	return unused;
}

/*
 * RFC 5881 6 has any source accepted on a point-to-point link. On a numbered one that would
 * take the packets of another program's session, as between global IPv6 addresses.
 */
struct isis_bfd_session *isis_bfd_by_sender(const struct net *net, int ifindex,
					    enum isis_family family, const u8 *source)
{
	return find_sender(net, ifindex, family, source) ?: find_sender(net, ifindex, family, NULL);
}
