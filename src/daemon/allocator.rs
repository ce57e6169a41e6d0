//! Makes the daemon give back the memory of a large message.
//!
//! Once glibc has freed a block of up to 32 MB, it keeps later blocks of that size for itself, so a
//! few large messages would leave an idle daemon holding several times their size. A fixed
//! threshold stops that, and the environment is the only way to set one without `unsafe`.

use std::env;
use std::os::unix::process::CommandExt;
use std::process::Command;

/// Workers do without it: they end when idle, and analyses are faster for reusing memory.
pub(super) const THRESHOLD_VARIABLE: &str = "MALLOC_MMAP_THRESHOLD_";

/// Blocks of this many bytes, far more than ordinary mail needs, go straight back to the system.
const THRESHOLD: &str = "1048576";

/// Replaces this process with itself, under the same id, unless the threshold is already set.
pub fn restart_with_fixed_threshold() {
    if !cfg!(target_env = "gnu") || env::var_os(THRESHOLD_VARIABLE).is_some() {
        return;
    }
    let mut arguments = env::args_os();
    if let (Ok(program), Some(name)) = (env::current_exe(), arguments.next()) {
        // It returns only on failure, which costs some memory and nothing else.
        let _ = Command::new(program)
            .arg0(name)
            .args(arguments)
            .env(THRESHOLD_VARIABLE, THRESHOLD)
            .exec();
    }
}
