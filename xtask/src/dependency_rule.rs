//! The dependency rule: a library crate uses rng and hashing and nothing else of the workspace, and
//! nothing uses the command. It covers development and build dependencies too.

use anyhow::{Result, ensure};

use crate::workspace::Package;

fn may_use(user: &Package, used: &Package) -> bool {
    match user.name.as_str() {
        "astragal-rng" => false,
        "astragal-hashing" => used.name == "astragal-rng",
        _ if user.is_library() => matches!(used.name.as_str(), "astragal-rng" | "astragal-hashing"),
        _ => used.is_library(),
    }
}

pub fn check(packages: &[Package]) -> Result<()> {
    for user in packages {
        for used in packages {
            let depends = user.dependencies.iter().any(|dependency| dependency.name == used.name);
            ensure!(
                !depends || may_use(user, used),
                "{} may not depend on {}",
                user.name,
                used.name
            );
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::Dependency;

    fn allows(user: &str, used: &str) -> bool {
        let dependencies = vec![Dependency { name: used.into(), ..Dependency::default() }];
        check(&[
            Package { name: user.into(), dependencies, ..Package::default() },
            Package { name: used.into(), ..Package::default() },
        ])
        .is_ok()
    }

    #[test]
    fn only_the_foundations_are_shared() {
        assert!(allows("astragal-hashing", "astragal-rng"));
        assert!(allows("astragal-bloom", "astragal-hashing"));
        assert!(allows("astragal", "astragal-bloom"));
        assert!(!allows("astragal-rng", "astragal-hashing"));
        assert!(!allows("astragal-strings", "astragal-bloom"));
        assert!(!allows("astragal-benches", "astragal"));
    }
}
