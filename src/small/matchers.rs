//! What stands for `matchers` in a small build without the named matchers: it refuses them all, and takes no room.

use core::convert::Infallible;
use core::marker::PhantomData;

use crate::shared::alphabet::Elements;
use crate::shared::hits::Hits;
use crate::{Algorithm, Error};

pub(crate) struct Choice<C> {
    pub algorithm: Algorithm,
    pub precision: u32,
    pub alphabet: Elements<C>,
    pub overlap: bool,
}

impl<C> Choice<C> {
    pub fn workspace_size(&self, _: usize) -> Result<usize, Error> {
        Err(Error::Algorithm)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Named<'a, C>(Infallible, PhantomData<(&'a (), C)>);

pub(crate) struct NamedStream;

impl<'a, C> Named<'a, C> {
    pub fn new(_: Choice<C>, _: &'a [u8], _: &'a mut [u8]) -> Result<Self, Error> {
        Err(Error::Algorithm)
    }

    pub fn search(&self, _: &[u8], _: &mut Hits) {
        match self.0 {}
    }

    pub fn search_last(&self, _: &[u8], _: &mut Hits) {
        match self.0 {}
    }

    pub fn stream_workspace_size(&self) -> Result<usize, Error> {
        match self.0 {}
    }

    pub fn start(&self, _: &mut [u8]) -> NamedStream {
        match self.0 {}
    }

    pub fn feed(&self, _: &mut NamedStream, _: &mut [u8], _: &[u8], _: &mut Hits) -> usize {
        match self.0 {}
    }

    pub fn pending(&self, _: &NamedStream, _: &[u8]) -> usize {
        match self.0 {}
    }
}
