sigmafix_web::tool_worker!(Edm);
