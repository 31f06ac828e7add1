fn main() {
    leptos::mount::mount_to_body(sigmafix_web::shell::app);
}
