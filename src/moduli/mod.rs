//! The moduli layer.
