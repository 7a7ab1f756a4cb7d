// SPDX-License-Identifier: GPL-2.0
#include <search.h>
#include <stdlib.h>

#include "isis/config/file.h"
#include "isis/config/lookalike.h"
#include "isis/config/range.h"
#include "isis/input/lines.h"
#include "isis/input/split.h"
#include "isis/object/key.h"
#include "isis/parse/error.h"
#include "isis/parse/param.h"

struct reader {
	const struct object *const *objects;
	struct settings *wanted;
	struct lines lines;
	char *words[2 * SPLIT_MAX_WORDS + 1];
	size_t count;		/* that earlier lines have left, by ending in a backslash */
	unsigned long first_line;
	void *senders;		/* a tree of tsearch(), with a key of each interface and level */
};

static bool copy_attr(struct request *to, const struct request *from, u32 attr,
		      struct isis_cursor value)
{
	to->current = *request_given(from, attr);
	return request_put(to, attr, value.pos, value.left);
}

/* A nest below those of the features holds TE attributes, and may ask to forget some. */
static bool merge_nest(struct request *to, const struct request *from, u16 nest)
{
	bool te = nest < ISIS_SETTINGS_NEST_MIN, fits = true;
	const struct nlattr *member;
	struct attrs members;
	int type;

	attrs_of_nest(&members, attrs_get(&from->attrs, nest));
	for (type = 1; te && type < ISIS_A_TE_UNSET; type++)
		if (attrs_uint(&members, ISIS_A_TE_UNSET) & 1U << type)
			request_unset(to, ATTR_IN(nest, type));
	attrs_for_all(member, &members)
		if (!te || member->nla_type != ISIS_A_TE_UNSET)
			fits &= copy_attr(to, from, ATTR_IN(nest, member->nla_type),
					  attr_bytes(member));
	return fits;
}

/* As the kernel would take @from after what @setting has so far. */
static bool merge(struct setting *setting, const struct request *from)
{
	struct request *to = &setting->req;
	const struct nlattr *attr;
	bool fits = true;

	attrs_for_all(attr, &from->attrs) {
		u16 type = mnl_attr_get_type(attr);

		if (attr->nla_type & NLA_F_NESTED) {
			fits &= merge_nest(to, from, type);
			continue;
		}
		/* The instances of a repeated attribute replace the old ones together. */
		if (attr == attrs_get(&from->attrs, type))
			request_unset(to, type);
		fits &= copy_attr(to, from, type, attr_bytes(attr));
	}
	setting_describe(setting);
	return fits;
}

static void set_send(struct setting *key, bool send)
{
	request_unset(&key->req, ISIS_A_KEY_SEND);
	key->req.current = (struct given){};
	request_put_u32(&key->req, ISIS_A_KEY_SEND, send);
	setting_describe(key);
}

static int scope_cmp(const void *a, const void *b)
{
	const struct attrs *of_a = &((const struct setting *)a)->req.attrs;
	const struct attrs *of_b = &((const struct setting *)b)->req.attrs;

	return strcmp(setting_vrf(a), setting_vrf(b)) ?:
	       cursor_cmp(attrs_bytes(of_a, ISIS_A_KEY_IFNAME),
			  attrs_bytes(of_b, ISIS_A_KEY_IFNAME)) ?:
	       cmp_u64(attrs_uint(of_a, ISIS_A_KEY_LEVEL), attrs_uint(of_b, ISIS_A_KEY_LEVEL));
}

/* One key of an interface or level sends: the last with "send on", or else the last with none. */
static void settle_sender(void **senders, struct setting *key)
{
	struct setting **sender = must_alloc(tsearch(key, senders, scope_cmp)), *rival = *sender;

	if (rival == key || !attrs_uint(&rival->req.attrs, ISIS_A_KEY_SEND))
		rival = NULL;
	if (!attrs_have(&key->req.attrs, ISIS_A_KEY_SEND))
		set_send(key, !rival || !request_given(&rival->req, ISIS_A_KEY_SEND)->param);
	if (!attrs_uint(&key->req.attrs, ISIS_A_KEY_SEND))
		return;
	if (rival)
		set_send(rival, false);
	*sender = key;
}

static bool find_kind(u8 cmd, enum setting_kind *kind)
{
	for (*kind = 0; cmd && *kind < SETTING_KINDS; (*kind)++)
		if (cmd == setting_types[*kind].add || cmd == setting_types[*kind].set)
			return true;
	return false;
}

/* The command that reads the file may name a VRF for all of its lines. */
static bool place_in_vrf(struct request *req, const char *vrf)
{
	if (!vrf || attrs_in_vrf(&req->attrs, vrf))
		return true;
	if (attrs_have(&req->attrs, ISIS_A_VRF))
		return request_fail(req, "vrf \"%s\" is not the one that the file is applied to",
				    request_given(req, ISIS_A_VRF)->value);
	req->current = (struct given){};
	request_put(req, ISIS_A_VRF, vrf, strlen(vrf) + 1);
	attrs_of_message(&req->attrs, &req->nlh);
	return !req->error[0];
}

static bool take_request(struct reader *reader, struct request *req, enum setting_kind kind)
{
	struct settings *wanted = reader->wanted;
	unsigned long line = reader->first_line;
	struct setting *setting = settings_add(wanted, kind), *first;
	bool adds = req->command->cmd == setting_types[kind].add;
	struct given *given;

	for_each_given(given, req) {
		given->line = line;
		given->object = req->object;
	}
	setting->line = line;
	merge(setting, req);
	first = settings_index(wanted, setting);

	if (adds && first != setting)
		return request_fail(req, "\"%s add\" repeats line %lu", req->object->word,
				    first->line);
	if (!adds && first == setting)
		return request_fail(req, "\"%s set\" has no \"%s add\" for it on an earlier line",
				    req->object->word, setting->req.object->word);
	if (!settings_find_router(wanted, setting_vrf(setting)))
		return request_fail(req, "\"%s add\" needs a \"router add%s%s\" on an earlier line",
				    req->object->word, *setting_vrf(setting) ? " vrf " : "",
				    setting_vrf(setting));
	if (!adds) {
		settings_drop_last(wanted);
		if (!merge(first, req))
			return request_fail(req, "the settings are too long");
	}
	if (kind == SETTING_KEY && adds)
		first->origin = key_origin(req, wanted->path);
	if (kind == SETTING_KEY)
		settle_sender(&reader->senders, first);
	return true;
}

static bool take_command(struct reader *reader, struct request *req)
{
	enum reading reading = reader->wanted->reading;
	enum setting_kind kind;

	if (!req->command || !find_kind(req->command->cmd, &kind))
		return request_fail(req, "\"%s\" is not a setting: a file has only add and set",
				    !req->command ? "help" :
				    *req->command->word ? req->command->word : *reader->words);
	return place_in_vrf(req, reader->wanted->vrf) &&
	       (kind != SETTING_KEY || reading == READ_OFFLINE || !key_load_secret(req)) &&
	       (reading == READ_TO_APPLY || ranges_check(req, kind)) &&
	       take_request(reader, req, kind);
}

/* A secret is not named, and may hold what it likes if it is quoted. */
static bool check_word(const struct reader *reader, const char *word)
{
	bool secret = reader->count && abbreviates(reader->words[reader->count - 1], "secret");
	struct text fault = lookalike_in(word);

	if (!fault.s[0])
		return true;
	if (secret)
		error_print("the secret has %s; put it in plain quotes if that is meant", fault.s);
	else
		error_print("\"%.*s\" has %s", QUOTED_MAX, word, fault.s);
	return false;
}

static char *keep_line(struct settings *wanted, struct lines *lines)
{
	char *text = lines->line;

	wanted->source = array_grow(wanted->source, wanted->source_count, sizeof(*wanted->source));
	wanted->source[wanted->source_count++] = (struct source_line){ text, lines->len };
	lines->line = NULL;
	return text;
}

/* Returns 1 if the command goes on in the next line, 0 if not, or -1 after an error. */
static int split_next(struct reader *reader)
{
	char *text = keep_line(reader->wanted, &reader->lines);
	bool has_comment = memchr(text, '#', reader->lines.len);
	char **word = reader->words + reader->count;
	const char *fault = reader->count > SPLIT_MAX_WORDS ? "the command has too many words" :
			    split_line(text, reader->lines.len, word);

	if (fault) {
		error_print("%s", fault);
		return -1;
	}
	reader->wanted->has_text |= has_comment || *word;
	for (; *word; word++, reader->count++) {
		if (word_was_quoted(text, *word))
			continue;
		if (!word[1] && !strcmp(*word, "\\"))
			return 1;
		if (!check_word(reader, *word))
			return -1;
	}
	return 0;
}

static bool take_line(struct reader *reader)
{
	struct request req;
	bool taken;
	int more;

	if (!reader->count)
		reader->first_line = reader->lines.number;
	more = split_next(reader);
	if (more || !reader->count)
		return more >= 0;

	reader->count = 0;
	error_locate(reader->lines.name, reader->first_line);
	taken = command_parse(&req, reader->objects, reader->words) && take_command(reader, &req);
	if (!taken)
		error_print("%s", req.error);
	explicit_bzero(&req, sizeof(req));
	return taken;
}

static void keep_setting(void *setting)
{
}

bool config_file_read(const struct object *const *objects, const char *path,
		      struct settings *wanted)
{
	struct reader reader = { objects, wanted };
	bool good = true;

	wanted->path = path;
	if (!lines_open(&reader.lines, path))
		return false;
	while (good && lines_next(&reader.lines)) {
		if (take_line(&reader))
			continue;
		good = wanted->reading == READ_FOR_SECRETS;
		reader.count = 0;
	}
	tdestroy(reader.senders, keep_setting);
	if (good && reader.count) {
		error_print("the file ends with a backslash; was it cut short?");
		good = false;
	}
	return lines_close(&reader.lines) && good;
}
