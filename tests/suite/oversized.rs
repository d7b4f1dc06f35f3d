//! No file may take the memory of a machine. benches/speed.rs times the refusals.

use crate::support::*;

#[test]
#[cfg(target_os = "linux")]
#[ignore = "writes large files"]
fn each_oversized_file_is_refused_within_a_gigabyte() {
    let folder = Folder::new();
    for (name, bytes) in oversized::FILES {
        folder.write(name, bytes());
        let output = folder
            .command("sh", &format!("-c \"ulimit -v 1000000; exec $0 inspect {name}\" \"{BINARY}\""))
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(1) && message.contains(name) && message.contains("limit"),
            "{name}: {message}"
        );
    }
}
