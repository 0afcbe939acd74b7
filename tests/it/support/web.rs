//! A web server on loopback, and a project that can reach nothing else.

use std::io::{BufRead, BufReader, Write};
use std::net::{TcpListener, TcpStream};
use std::path::Path;
use std::sync::{Arc, Mutex};
use std::thread;

use super::Project;

type Handler = Arc<dyn Fn(&WebRequest, &mut TcpStream) + Send + Sync>;

/// Lives until the tests end.
#[derive(Clone)]
pub struct Web {
    /// With no final slash.
    pub url: String,
    handler: Arc<Mutex<Handler>>,
    requests: Arc<Mutex<Vec<WebRequest>>>,
}

#[derive(Clone, Debug)]
pub struct WebRequest {
    pub path: String,
    head: Vec<String>,
}

impl Web {
    /// Answers each request with the bytes of a whole [`reply`].
    pub fn new(answer: impl Fn(&WebRequest) -> Vec<u8> + Send + Sync + 'static) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let web = Self {
            url: format!("http://{}", listener.local_addr().unwrap()),
            handler: Arc::new(Mutex::new(Arc::new(|_, _| {}))),
            requests: Arc::default(),
        };
        web.answer(answer);
        let own = web.clone();
        thread::spawn(move || {
            for stream in listener.incoming().flatten() {
                let own = own.clone();
                thread::spawn(move || own.serve(stream));
            }
        });
        web
    }

    /// Serves the files under a folder.
    pub fn folder(folder: &Path) -> Self {
        let folder = folder.to_owned();
        Self::new(move |request| {
            let path = folder.join(request.path.trim_start_matches('/'));
            let file = std::fs::read(&path).or_else(|_| std::fs::read(path.join("index.html")));
            file.map_or_else(|_| reply(404, &[], ""), |body| reply(200, &[], body))
        })
    }

    pub fn answer(&self, answer: impl Fn(&WebRequest) -> Vec<u8> + Send + Sync + 'static) {
        self.handle(move |request, stream| drop(stream.write_all(&answer(request))));
    }

    pub fn handle(&self, handler: impl Fn(&WebRequest, &mut TcpStream) + Send + Sync + 'static) {
        *self.handler.lock().unwrap() = Arc::new(handler);
    }

    pub fn requests(&self) -> Vec<WebRequest> {
        self.requests.lock().unwrap().clone()
    }

    pub fn paths(&self) -> Vec<String> {
        self.requests().into_iter().map(|request| request.path).collect()
    }

    fn serve(&self, mut stream: TcpStream) {
        let lines = BufReader::new(&stream).lines().map_while(Result::ok);
        let head: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
        let Some(path) = head.first().and_then(|line| line.split(' ').nth(1)) else {
            return;
        };
        let request = WebRequest { path: path.to_owned(), head };
        self.requests.lock().unwrap().push(request.clone());
        let handler = self.handler.lock().unwrap().clone();
        handler(&request, &mut stream);
    }
}

impl WebRequest {
    pub fn header(&self, name: &str) -> Option<&str> {
        let mut headers = self.head.iter().filter_map(|line| line.split_once(": "));
        headers.find(|(own, _)| own.eq_ignore_ascii_case(name)).map(|(_, value)| value)
    }
}

impl Project {
    /// Lets the product download, but only from loopback: whatever is meant for another host goes
    /// to a proxy of ours that refuses it.
    pub fn online(self) -> Self {
        let dead_end = Web::new(|_| reply(403, &[], ""));
        let project = self.env("HOVERDOC_OFFLINE", "0").env("NO_PROXY", "127.0.0.1");
        ["HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY"]
            .iter()
            .fold(project, |project, name| project.env(name, &dead_end.url))
    }
}

pub fn reply(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Vec<u8> {
    let body = body.as_ref();
    let headers: String = headers.iter().map(|header| format!("{header}\r\n")).collect();
    let length = body.len();
    let head = format!(
        "HTTP/1.1 {status} -\r\nConnection: close\r\nContent-Length: {length}\r\n{headers}\r\n"
    );
    [head.as_bytes(), body].concat()
}
