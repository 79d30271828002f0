//! How much more memory this process may take.

use std::fs::read_to_string;
use std::path::Path;

/// Assumed where the system does not say.
const UNKNOWN: u64 = 4 << 30;

/// The default memory limit: three quarters of what the machine, the container and the process's own
/// limits leave. The rest is for the host and for what the budget does not count.
pub(crate) fn default_limit() -> usize {
    let room = room_under(Path::new("/")).unwrap_or(UNKNOWN);
    usize::try_from(room / 4 * 3).unwrap_or(usize::MAX)
}

fn room_under(root: &Path) -> Option<u64> {
    let machine = field(&root.join("proc/meminfo"), "MemAvailable:").map(|kib| kib << 10);
    let address_space = resource_room(root, "Max address space", "VmSize:");
    let data = resource_room(root, "Max data size", "VmData:");
    [machine, container_room(root), address_space, data].into_iter().flatten().min()
}

/// The number that follows `name` at the start of a line; `None` for `max` and `unlimited` too.
fn field(file: &Path, name: &str) -> Option<u64> {
    let text = read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(name))?.split_whitespace().next()?.parse().ok()
}

fn resource_room(root: &Path, limit: &str, usage: &str) -> Option<u64> {
    let limit = field(&root.join("proc/self/limits"), limit)?;
    Some(limit.saturating_sub(field(&root.join("proc/self/status"), usage).unwrap_or(0) << 10))
}

/// The least room in the process's control group and its ancestors, in either version of the interface.
fn container_room(root: &Path) -> Option<u64> {
    let groups = read_to_string(root.join("proc/self/cgroup")).ok()?;
    let room_in = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let [mount, limit, usage, cache] = if controllers.is_empty() {
            ["sys/fs/cgroup", "memory.max", "memory.current", "inactive_file "]
        } else if controllers.split(',').any(|name| name == "memory") {
            ["sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file "]
        } else {
            return None;
        };
        let rooms = Path::new(group.trim_start_matches('/')).ancestors().filter_map(|group| {
            let folder = root.join(mount).join(group);
            let limit = field(&folder.join(limit), "")?;
            // The kernel gives idle file cache back before it kills.
            let cache = field(&folder.join("memory.stat"), cache).unwrap_or(0);
            Some(limit.saturating_sub(field(&folder.join(usage), "").unwrap_or(0).saturating_sub(cache)))
        });
        rooms.min()
    };
    groups.lines().filter_map(room_in).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn room_with(files: &[(&str, &str)]) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        room_under(root.path())
    }

    const MACHINE: (&str, &str) = ("proc/meminfo", "MemTotal: 9000 kB\nMemAvailable:   1000 kB\n");

    #[test]
    fn a_bare_machine_gives_what_is_available() {
        assert_eq!(room_with(&[MACHINE]), Some(1_024_000));
        assert_eq!(room_with(&[]), None);
    }

    #[test]
    fn a_limit_on_an_ancestor_group_counts() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "0::/jobs/one\n"),
            ("sys/fs/cgroup/jobs/one/memory.max", "max\n"),
            ("sys/fs/cgroup/jobs/memory.max", "5000\n"),
            ("sys/fs/cgroup/jobs/memory.current", "3000\n"),
            ("sys/fs/cgroup/jobs/memory.stat", "anon 2500\ninactive_file 500\n"),
        ];
        assert_eq!(room_with(&files), Some(2500));
    }

    #[test]
    fn a_version_one_container_sees_its_group_at_the_mount() {
        let files = [
            MACHINE,
            ("proc/self/cgroup", "5:cpu:/docker/a\n4:memory:/docker/a\n"),
            ("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n"),
            ("sys/fs/cgroup/memory/memory.usage_in_bytes", "1000\n"),
        ];
        assert_eq!(room_with(&files), Some(6000));
    }

    #[test]
    fn the_address_space_limit_counts() {
        let files = [
            MACHINE,
            (
                "proc/self/limits",
                "Max data size  unlimited  unlimited\nMax address space  9216  9216  bytes\n",
            ),
            ("proc/self/status", "VmSize:\t  4 kB\n"),
        ];
        assert_eq!(room_with(&files), Some(5120));
    }
}
