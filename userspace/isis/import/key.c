// SPDX-License-Identifier: GPL-2.0
/* Passwords. */
#include "isis/import/convert.h"

#define CLEARTEXT_LEN_MAX 64

/* FRR's passwords have no ID, and neither of its algorithms sends one. */
#define KEY_ID 1

static bool check_secret(struct frr_line *line)
{
	const char *secret = line->values.texts[0];

	if (strlen(secret) > (line_has(line, "md5") ? ISIS_SECRET_MAX_LEN : CLEARTEXT_LEN_MAX))
		line_note(line, "a secret has at most 255 bytes, or 64 as cleartext");
	else if (!emit_can_hold(secret))
		line_note(line, "the secret is not printable UTF-8; add the key with secret-file");
	else
		return true;
	line_note(line, "without the key, nothing is authenticated here");
	return false;
}

static void put_secret(const struct frr_line *line, struct emit *emit)
{
	emit_words(emit, "id %d algorithm %s", KEY_ID,
		   line_has(line, "md5") ? "hmac-md5" : "cleartext");
	emit_text(emit, "secret", line->values.texts[0]);
}

/*
 * Our key covers SNPs as well as LSPs. FRR signs SNPs only with "authenticate
 * snp", and the neighbours are likely to be configured as this router was. If
 * we dropped their SNPs, the databases would not synchronise.
 */
static void convert_level(const struct frr_router *router, enum frr_key key, u32 level)
{
	struct frr_line *line = section_get(router->section, key);
	struct emit emit;

	if (!(router->levels & level)) {
		line_note(line, NO_SUCH_LEVEL);
		return;
	}
	if (!line || !check_secret(line))
		return;
	emit_begin(&emit, "key add", router->section->vrf);
	emit_words(&emit, "level %u", level);
	put_secret(line, &emit);
	if (!line_has(line, "snp")) {
		emit_words(&emit, "check off");
		line_note(line, "\"check off\" accepts unsigned SNPs, but also unsigned LSPs");
		line_note(line, "remove it once every neighbour has \"authenticate snp validate\"");
	} else if (line_has(line, "send-only")) {
		line_note(line, "the key also checks SNPs, so every neighbour must sign them");
	}
	emit_end(&emit);
}

void keys_convert(const struct frr_router *router)
{
	struct frr_section **interface;
	struct frr_line *line;
	struct emit emit;

	convert_level(router, FRR_AREA_PASSWORD, ISIS_LEVELS_1);
	convert_level(router, FRR_DOMAIN_PASSWORD, ISIS_LEVELS_2);
	array_for_each(interface, router->interfaces.all, router->interfaces.count) {
		line = section_get(*interface, FRR_PASSWORD);
		if (!line || !check_secret(line))
			continue;
		emit_begin(&emit, "key add", router->section->vrf);
		emit_text(&emit, "dev", (*interface)->name);
		put_secret(line, &emit);
		emit_end(&emit);
	}
}
