/// Generates the `with_*` methods of a settings struct. A field marked `(into)` takes `impl Into`, and
/// one marked `(some)` is an `Option` of its type.
#[doc(hidden)]
#[macro_export]
macro_rules! setters {
    ($owner:ty { $($method:ident => $field:ident $(($form:ident))?: $type:ty),* $(,)? }) => {
        impl $owner {
            $($crate::setters!(@method $method, $field, $type $(, $form)?);)*
        }
    };
    (@method $method:ident, $field:ident, $type:ty) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[inline]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = $field;
            self
        }
    };
    (@method $method:ident, $field:ident, $type:ty, some) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[inline]
        #[must_use]
        pub fn $method(mut self, $field: $type) -> Self {
            self.$field = Some($field);
            self
        }
    };
    (@method $method:ident, $field:ident, $type:ty, into) => {
        #[doc = concat!("Sets [`", stringify!($field), "`](field@Self::", stringify!($field), ").")]
        #[inline]
        #[must_use]
        pub fn $method(mut self, $field: impl Into<$type>) -> Self {
            self.$field = $field.into();
            self
        }
    };
}
