# SPDX-License-Identifier: GPL-2.0
"""isis config save, apply with confirm, two applies at once, and what -json says of them."""

import fcntl
import json
import os
import re
import signal
import stat
import subprocess
import time
from pathlib import Path

import pytest

from harness import libc
from harness.wait import stays, wait_equal, wait_for

pytestmark = pytest.mark.simulated

ROUTER = "router add net 49.0001.0000.0000.0001.00 level 2 hostname r"
BASE = [ROUTER, "interface add dev lo passive on"]
ETH1 = "interface add dev eth1 type point-to-point hello-interval 1s"


def key(scope, secret, id=1):
    return f"key add {scope} id {id} algorithm hmac-sha-256 {secret}"


def write(path, *lines):
    path.write_text("\n".join(lines) + "\n")
    return path


def lines(router):
    return [each["command"] for each in router.show("config show")]


def code(router, command, status=2):
    done = router.isis(f"-json {command}", check=False)
    assert (done.returncode, done.stdout) == (status, ""), done.stderr
    return json.loads(done.stderr.splitlines()[0])["code"]


def watchdogs():
    """Processes of `isis config apply` that are alive."""
    def command(process):
        try:
            return (process / "cmdline").read_bytes()
        except OSError:
            return b""

    return [int(each.name) for each in Path("/proc").glob("[0-9]*")
            if command(each).startswith(b"isis\0") and b"\0apply\0" in command(each)]


@pytest.fixture
def keyed(lab, router, tmp_path):
    """A neighbour that shares two keys with the router, which has them from isis.conf."""
    keys = key("dev eth1", "secret 'a b'"), key("level 2", "secret old")
    other = lab.router("other", level=2)
    other.batch(*keys)
    link = lab.wire(router, other)
    other.enable(link[other], type="point-to-point", hello_multiplier=3)
    router.isis(f"config apply {write(tmp_path / 'isis.conf', *BASE, *keys, ETH1)}")
    router.wait_routes(other, other)
    yield other
    wait_equal(watchdogs, [])


def test_a_saved_file_works_after_a_reboot(router, keyed, tmp_path):
    write(tmp_path / "my key", "from a file")
    router.run("isis", *key("level 2", "send off secret-file", id=2).split(), "my key",
               cwd=tmp_path)
    router.set(overload=True)
    saved, link, running = tmp_path / "saved.conf", tmp_path / "link", lines(router)
    write(saved, "what is this?").chmod(0o644)
    link.symlink_to(saved)
    router.isis(f"config save {link}")
    assert link.is_symlink() and stat.S_IMODE(saved.stat().st_mode) == 0o600
    assert f'secret-file "{tmp_path}/my key"' in saved.read_text()
    assert "from a file" not in saved.read_text()

    (tmp_path / "isis.conf").unlink()
    router.isis(f"config save {saved}")
    router.isis(f"config check {saved} exit-code")
    router.isis("router del")
    router.isis(f"config apply {saved}")
    assert lines(router) == running
    router.wait_routes(keyed, keyed)


def test_save_refuses_a_file_that_would_not_work(router, keyed, tmp_path):
    path = tmp_path / "isis.conf"

    def refused(reason):
        before = path.read_bytes(), sorted(tmp_path.iterdir())
        assert reason in router.refused(f"config save {path}")
        assert (path.read_bytes(), sorted(tmp_path.iterdir())) == before

    router.batch(key("level 1", "secret typed"))
    refused('no file has the secret of "key add level 1 id 1')
    assert code(router, f"config save {path}") == "secret"
    write(path, path.read_text(), key("level 1", "secret mistyped"))
    refused("no file has the secret")
    write(path, path.read_text().replace("mistyped", "typed"))
    router.isis(f"config save {path}")

    router.port(keyed).set("mtu 1400")
    wait_equal(lambda: router.interface("eth1")["state"], "mtu-too-small")
    refused("interface eth1 would be refused at boot")
    router.port(keyed).set("mtu 1500")
    router.batch("interface set dev eth1 level 2", "router set level 1")
    refused("the router does not run that level")
    router.isis("router del")
    refused("there is no router to save")
    assert code(router, "config save /dev/null", 1) == "file"


def test_save_on_a_full_disk_keeps_the_old_file(lab, router, tmp_path):
    libc.call("mount", "none", tmp_path, "tmpfs", 0, "size=4k")
    lab.callback(libc.call, "umount2", tmp_path, libc.MNT_DETACH)
    path = write(tmp_path / "isis.conf", "# old")
    assert "No space left" in router.refused(f"config save {path}")
    assert [each.read_text() for each in tmp_path.iterdir()] == ["# old\n"]


@pytest.mark.parametrize("change", [
    [key("dev eth1", "secret wrong"), key("level 2", "secret new", id=2), ETH1], []],
    ids=["keys", "everything"])
def test_a_change_that_nobody_confirms_is_undone(router, keyed, tmp_path, change):
    before, path = lines(router), write(tmp_path / "isis.conf", *BASE, *change)
    shell = router.spawn("sh", "-c", f"isis config apply {path} confirm 1min; echo $?; sleep 999",
                         stdout=subprocess.PIPE, text=True, start_new_session=True)
    assert shell.stdout.readline() == "0\n"
    for number in signal.SIGHUP, signal.SIGKILL:
        os.killpg(shell.pid, number)
    keyed.wait_up()
    assert code(router, f"config apply {path} confirm 5") == "confirm"
    stays(lambda: lines(router) != before, 40)
    wait_equal(lambda: sorted(lines(router)), sorted(before))
    keyed.set(hostname="renamed")
    wait_for(lambda: "renamed" in router.isis("neighbor").stdout)
    keyed.wait_routes(router, router)
    assert code(router, "config confirm") == "confirm"


def test_nothing_else_confirms_a_change_or_hinders_its_undoing(router, keyed, tmp_path):
    path, red = tmp_path / "isis.conf", write(tmp_path / "red.conf", ROUTER)
    router.ip("link add red up type vrf table 10")
    write(path, *BASE, key("dev eth1", "secret 'a b'"), key("level 2", "secret new"),
          key("level 1", "secret extra"), ETH1)
    router.isis(f"config apply {path} confirm 30s")
    assert code(router, f"config apply {red} vrf red") == "confirm"
    assert code(router, f"config save {path}") == "confirm"
    router.isis("key del dev eth1 id 1")
    wait_equal(watchdogs, [])
    router.batch(key("dev eth1", "secret 'a b'"))
    write(path, *BASE, key("dev eth1", "secret 'a b'"), key("level 2", "secret old"), ETH1)
    router.isis(f"config check {path} exit-code")


def test_save_finds_the_secrets_in_the_file_of_a_vrf(router, tmp_path):
    red = write(tmp_path / "red.conf", ROUTER, key("level 2", "secret of-red"))
    router.ip("link add red up type vrf table 10")
    router.isis(f"config apply {red} vrf red")
    router.isis(f"config save {tmp_path}/all.conf")
    assert "secret of-red" in (tmp_path / "all.conf").read_text()


def test_save_leaves_alone_what_another_user_has_planted(router, tmp_path):
    shared, target = tmp_path / "shared", write(tmp_path / "target", "kept")
    shared.mkdir()
    shared.chmod(0o1777)
    (shared / "link").symlink_to(target)
    for path in shared / "link", write(shared / "file", "kept"):
        os.lchown(path, 1000, 1000)
        assert "another user owns it" in router.attempt(f"config save {path}")
        assert path.resolve().read_text() == "kept\n"


def test_the_boot_file_is_not_saved_from_another_namespace(router):
    done = router.run("isis", "config", "save", check=False)
    assert done.returncode == 1 and "in this namespace, name the file" in done.stderr


def test_a_confirmed_change_stays(router, keyed, tmp_path):
    path = tmp_path / "isis.conf"
    for metric, confirmation in (20, "config confirm"), (30, f"config apply {path}"):
        write(path, *BASE, f"{ETH1} metric {metric}")
        router.isis(f"config apply {path} confirm 10s")
        router.isis(confirmation)
        stays(lambda: router.interface("eth1")["metric"] == metric, 15)
        assert watchdogs() == []


def test_the_end_of_a_session_rolls_back_at_once(router, keyed, tmp_path):
    before = lines(router)
    assert "cannot be undone" in router.refused("config apply /dev/null confirm 1h")
    refused = write(tmp_path / "refused", *BASE, "interface add dev eth1 level 1")
    router.refused(f"config apply {refused} confirm 1h")
    assert (lines(router), watchdogs()) == (before, [])

    router.isis(f"config apply {write(tmp_path / 'isis.conf', *BASE)} confirm 1h")
    watchdog, = watchdogs()
    os.kill(watchdog, signal.SIGTERM)
    wait_equal(lambda: sorted(lines(router)), sorted(before))


def test_two_applies_take_turns(router, tmp_path):
    files = [[ROUTER, *(f"interface add dev {name}{n} passive on" for n in range(60))]
             for name in "ab"]
    paths = [write(tmp_path / str(n), *each) for n, each in enumerate(files)]
    router.isis(f"config apply {paths[0]}")
    lock, = Path("/run/isis").glob(f"net-{router.path.stat().st_ino}.lock")
    with open(lock) as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        runs = [router.spawn("isis", "config", "apply", path) for path in paths * 2]
        time.sleep(5)
        assert [each.poll() for each in runs] == [None] * 4
    assert [each.wait(60) for each in runs] == [0] * 4
    assert lines(router) in files


def test_json_lists_the_changes_and_gives_each_error_a_code(lab, router, tmp_path):
    path = write(tmp_path / "isis.conf", ROUTER, ETH1)
    changes = [("removed", BASE[1]), ("added", ETH1)]
    for verb, wanted in ("check", changes), ("apply", changes), ("apply", []):
        assert [(each["change"], each["command"])
                for each in router.json(f"config {verb} {path}")] == wanted

    write(path, ROUTER, "interface add dev eth1 priority 200")
    assert json.loads(router.isis(f"-json config check {path}", check=False).stderr) == {
        "code": "usage", "file": str(path), "line": 2,
        "message": f'isis: {path}:2: priority "200" is out of range (0 to 127)'}
    assert code(router, f"config apply {path}") == "refused"
    assert code(router, "config apply /nowhere", 1) == "file"
    assert code(router, "interface add dev eth1") == "exists"
    assert code(router, "interface del dev eth2") == "not-found"
    assert code(router, "route show vrf blue") == "no-router"


def test_check_knows_the_ranges_that_the_kernel_has(router, tmp_path):
    """Each number of the help, at the ends of its range and beyond them."""
    tried = 0
    for name, start in (("router", "router set"), ("interface", "interface set dev lo"),
                        ("proxy", "proxy set")):
        for word, kind in re.findall(r"\[ (\S+) (?:\{ )?(N|TIME|BYTES)\b",
                                     router.isis(f"{name} help").stdout):
            values = ["0", "1", "127", "128", "255", "256", "65535", "65536", "16777215",
                      "16777216", "4294967294"] if kind != "TIME" else \
                ["0", "1ms", "4ms", "1", "11", "17", "61", "601", "65535", "65536", "86401"]
            for value in values:
                line = f"{start} {word} {value}"
                path = write(tmp_path / "isis.conf", *BASE, line)
                said = router.attempt(f"config check {path} offline")
                if '"usage"' in said and "out of range" not in said:
                    continue
                answer = router.attempt(line)
                assert ("out of range" in said) == bool(
                    re.search(r"out of range|A (metric|priority) is at most", answer)), line
                tried += 1
    assert tried > 300
