//! Options that take one of a few words.

/// Declares an option's values, which print and serialise as they are typed. The first is the default.
macro_rules! choice {
    ($(#[$about:meta])* $name:ident { $($(#[$help:meta])* $value:ident,)+ }) => {
        $(#[$about])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, clap::ValueEnum)]
        #[derive(serde::Serialize, serde::Deserialize, schemars::JsonSchema)]
        #[serde(rename_all = "lowercase")]
        pub enum $name {
            $($(#[$help])* $value,)+
        }

        impl Default for $name {
            fn default() -> Self {
                <Self as clap::ValueEnum>::value_variants()[0]
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.pad(clap::ValueEnum::to_possible_value(self).ok_or(std::fmt::Error)?.get_name())
            }
        }
    };
}
pub(super) use choice;
