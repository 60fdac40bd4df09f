//! The thread that sends to one controller: it resolves the name, paces the frames and keeps the
//! stream alive.

use std::{
    io,
    net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, ToSocketAddrs, UdpSocket},
    sync::{Arc, Mutex, MutexGuard, PoisonError, Weak},
    thread,
    time::{Duration, Instant},
};

use bevy::prelude::*;

use super::packets::{PORT, packets};

/// An unchanged frame is resent this often. WLED goes back to its own effect after 2.5 s of
/// silence, so two in a row may be lost.
const KEEP_ALIVE_INTERVAL: Duration = Duration::from_millis(750);
const RETRY_INTERVAL: Duration = Duration::from_secs(1);
/// After this long with no error, the next one counts as a new outage and gets a new warning.
const RECOVERY_TIME: Duration = Duration::from_secs(30);

#[derive(Clone, Default, PartialEq)]
pub struct Frame {
    pub bytes: Vec<u8>,
    pub is_rgbw: bool,
}

/// The newest frame, and the minimum interval between frames.
type SharedFrame = Mutex<(Frame, Duration)>;

/// A handle to the thread. The thread ends soon after this is dropped, and is never joined.
pub struct Sender {
    pub address: String,
    shared: Arc<SharedFrame>,
}

impl Sender {
    pub fn spawn(address: String) -> Self {
        Self::spawn_with(address, look_up)
    }

    fn spawn_with(
        address: String,
        look_up: impl Fn(&str) -> io::Result<SocketAddr> + Send + 'static,
    ) -> Self {
        let shared = Arc::new(Mutex::new((Frame::default(), Duration::from_millis(5))));
        let (name, reader) = (address.clone(), Arc::downgrade(&shared));
        let run = move || stream_with_retries(&name, &reader, look_up);
        if let Err(error) = thread::Builder::new().name("ddp".into()).spawn(run) {
            warn!("`DdpOutput` could not start its thread to send to {address:?}: {error}");
        }
        Self { address, shared }
    }

    /// Replaces the frame to be sent. The thread holds the lock only while it copies a frame, so
    /// this does not wait for the network.
    pub fn submit(&self, frame_rate: f32, write: impl FnOnce(&mut Frame)) {
        let (frame, interval) = &mut *lock(&self.shared);
        *interval = Duration::from_secs_f32(1.0 / frame_rate);
        write(frame);
    }
}

fn lock(shared: &SharedFrame) -> MutexGuard<'_, (Frame, Duration)> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn stream_with_retries(
    address: &str,
    shared: &Weak<SharedFrame>,
    look_up: impl Fn(&str) -> io::Result<SocketAddr>,
) {
    let mut has_warned = false;
    // The name is looked up anew each time, as a controller that restarts may get another address.
    while shared.strong_count() > 0 {
        let started = Instant::now();
        let Err(error) = look_up(address).and_then(|controller| stream(controller, shared)) else {
            return;
        };
        // Time spent in a lookup that fails does not count as recovery.
        let had_recovered =
            error.kind() != io::ErrorKind::NotFound && started.elapsed() > RECOVERY_TIME;
        if (!has_warned || had_recovered) && shared.strong_count() > 0 {
            warn!("`DdpOutput` cannot reach {address:?}, and will keep trying: {error}");
        }
        has_warned = true;
        thread::sleep(RETRY_INTERVAL);
    }
}

/// Sends frames until the [`Sender`] is dropped.
fn stream(controller: SocketAddr, shared: &Weak<SharedFrame>) -> io::Result<()> {
    let any: IpAddr = if controller.is_ipv4() {
        Ipv4Addr::UNSPECIFIED.into()
    } else {
        Ipv6Addr::UNSPECIFIED.into()
    };
    let socket = UdpSocket::bind((any, 0))?;
    // Only a connected socket reports that a packet was refused.
    socket.connect(controller)?;
    let (mut sent, mut sent_at, mut sequence) = (Frame::default(), Instant::now(), 0);
    while let Some((frame, interval)) = shared.upgrade().map(|shared| lock(&shared).clone()) {
        if frame != sent || sent_at.elapsed() + interval >= KEEP_ALIVE_INTERVAL {
            for packet in packets(&frame.bytes, frame.is_rgbw, &mut sequence) {
                socket.send(&packet)?;
            }
            (sent, sent_at) = (frame, Instant::now());
        }
        thread::sleep(interval);
    }
    Ok(())
}

/// Resolves a name or IP address, with an optional port. Any failure is `NotFound`.
fn look_up(address: &str) -> io::Result<SocketAddr> {
    let address = address.trim();
    let not_found =
        |why: &dyn core::fmt::Display| io::Error::new(io::ErrorKind::NotFound, why.to_string());
    if let Ok(ip) = address.trim_matches(['[', ']']).parse::<IpAddr>() {
        return Ok((ip, PORT).into());
    }
    if address.is_empty() || address.contains('/') {
        return Err(not_found(
            &"write a name or an IP address, without `http://` and with an optional `:port`",
        ));
    }
    let found = if address.contains(':') {
        address.to_socket_addrs()
    } else {
        (address, PORT).to_socket_addrs()
    };
    // WLED listens on IPv4.
    let best = found.map_err(|error| not_found(&error))?.min_by_key(SocketAddr::is_ipv6);
    best.ok_or_else(|| not_found(&"the name did not resolve to an IP address"))
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;

    #[test]
    fn an_address_may_leave_out_the_port() {
        for (input, expected) in [
            (" 127.0.0.1 ", "127.0.0.1:4048"),
            ("127.0.0.1:21", "127.0.0.1:21"),
            ("::1", "[::1]:4048"),
            ("[::1]", "[::1]:4048"),
            ("[::1]:9", "[::1]:9"),
        ] {
            assert_eq!(look_up(input).unwrap(), expected.parse().unwrap());
        }
        for (input, advice) in
            [("", "write a name"), ("http://127.0.0.1/", "http://"), ("127.0.0.1:99999", "port")]
        {
            assert!(look_up(input).unwrap_err().to_string().contains(advice), "{input}");
        }
    }

    #[test]
    fn frames_are_taken_while_a_lookup_hangs_and_the_newest_is_sent() {
        let controller = UdpSocket::bind("127.0.0.1:0").unwrap();
        controller.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
        let (answer, answered) = mpsc::channel();
        let sender = Sender::spawn_with("slow".into(), move |_| Ok(answered.recv().unwrap()));
        (0..=9).for_each(|byte| sender.submit(40.0, |frame| frame.bytes = vec![byte; 3]));
        answer.send(controller.local_addr().unwrap()).unwrap();
        let mut packet = [0; 13];
        controller.recv(&mut packet).unwrap();
        assert_eq!(packet[10..], [9; 3]);
    }
}
